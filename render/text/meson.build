program_sources += files('blanks.c', 'choose.c', 'page.c', 'scan.c', 'shapes.c', 'text.c')
