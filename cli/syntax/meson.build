syntax_tables = files('commands.c', 'flags.c')
program_sources += [syntax_tables, files('help.c', 'parse.c', 'value.c')]
