/* The source in core/, which is compiled with each sketch. The program carries it, and so needs no
 * installed file. embed.py writes the table. */
#ifndef FRONTENDS_SKETCH_CORE_FILES_H
#define FRONTENDS_SKETCH_CORE_FILES_H

#define CORE_DIRECTORY "frontends/sketch/core"

struct core_file {
    const char *path, *text;
};

/* It ends in a row of NULLs. */
extern const struct core_file core_files[];

#endif
