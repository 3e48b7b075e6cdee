/* simavr's own readers trust their input, and end the program when it is bad. */
#include "frontends/avr/firmware.h"

#include <libelf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/host/intel_hex.h"
#include "frontends/avr/chip.h"
#include "platform/file.h"
#include "util/minmax.h"

enum { MAX_FILE_SIZE = 64 << 20 };

/* ---- ELF ---- */

/* Where the GNU tools put the chip's memories. Flash is at 0. */
enum { RAM_ADDRESS = 0x800000, EEPROM_ADDRESS = 0x810000 };

struct elf {
    const char *bytes;
    size_t size;
    Elf32_Ehdr header;
};

/* Returns false if the file does not reach that far. */
static bool read_at(const struct elf *elf, uint64_t offset, void *to, size_t count)
{
    if (offset > elf->size || count > elf->size - offset)
        return false;
    memcpy(to, elf->bytes + offset, count);
    return true;
}

static bool read_segment(const struct elf *elf, size_t index, struct firmware *firmware)
{
    Elf32_Phdr segment;
    if (!read_at(elf, elf->header.e_phoff + index * sizeof segment, &segment, sizeof segment))
        return false;
    bool is_flash = segment.p_paddr < RAM_ADDRESS;
    size_t start = segment.p_paddr - (is_flash ? 0 : EEPROM_ADDRESS);
    if (segment.p_type != PT_LOAD || !segment.p_filesz || (!is_flash && start >= MAX_EEPROM))
        return true;
    size_t *used = is_flash ? &firmware->flash_used : &firmware->eeprom_used;
    *used = time_max(*used, (uint64_t)start + segment.p_filesz);
    return *used <= (is_flash ? MAX_FLASH : MAX_EEPROM) &&
           read_at(elf, segment.p_offset, (is_flash ? firmware->flash : firmware->eeprom) + start,
                   segment.p_filesz);
}

/* avr-libc leaves a note, .note.gnu.avr.deviceinfo, that ends in the chip's name. */
static bool read_chip_name(const struct elf *elf, size_t index, struct firmware *firmware)
{
    enum { NAME_OFFSET = 49 };
    Elf32_Shdr section;
    char owner[4];
    if (!read_at(elf, elf->header.e_shoff + index * sizeof section, &section, sizeof section))
        return false;
    if (section.sh_type != SHT_NOTE || section.sh_size <= NAME_OFFSET ||
        !read_at(elf, section.sh_offset + sizeof(Elf32_Nhdr), owner, sizeof owner) ||
        memcmp(owner, "AVR", sizeof owner) != 0)
        return true;
    return read_at(elf, (uint64_t)section.sh_offset + NAME_OFFSET, firmware->chip,
                   time_min(section.sh_size - NAME_OFFSET, sizeof firmware->chip - 1));
}

static bool read_elf(struct elf *elf, struct firmware *firmware, struct error *error)
{
    if (!read_at(elf, 0, &elf->header, sizeof elf->header) ||
        memcmp(elf->header.e_ident, ELFMAG, SELFMAG) != 0 || elf->header.e_machine != EM_AVR)
        return error_set(error,
                         "%s is not AVR firmware: give the .hex or .elf file that avr-gcc made, or "
                         "that the Arduino IDE leaves after Sketch, Export Compiled Binary",
                         firmware->path);
    memset(firmware->flash, 0xFF, sizeof firmware->flash);
    memset(firmware->eeprom, 0xFF, sizeof firmware->eeprom);
    bool whole = true;
    for (size_t i = 0; whole && i < elf->header.e_phnum; i++)
        whole = read_segment(elf, i, firmware);
    for (size_t i = 0; whole && i < elf->header.e_shnum; i++)
        whole = read_chip_name(elf, i, firmware);
    return (whole && firmware->flash_used) ||
           error_set(error, "%s holds no program: it is damaged, or not linked; build it again",
                     firmware->path);
}

/* ---- The board ---- */

/* The ATmega328 differs from the ATmega328P only in the power that it uses. */
static const char *usual_name(const char *chip)
{
    return strcmp(chip, "atmega328") == 0 ? "atmega328p" : chip;
}

/* `name` is a board's or a chip's. */
static bool find_board(struct firmware *firmware, const char *name)
{
    const struct board *board = board_named(name);
    if (board || (board = board_with_chip(usual_name(name)))) {
        firmware->board = *board;
        return true;
    }
    firmware->board = (struct board){.chip = name, .ports = firmware->ports};
    return chip_describe(&firmware->board, firmware->ports);
}

static bool choose_board(struct firmware *firmware, const char *wanted, struct error *error)
{
    const char *path = firmware->path, *chip = firmware->chip;
    if (*chip && !find_board(firmware, chip))
        return error_set(error, "%s is firmware for an %s, which simavr does not simulate", path,
                         chip);
    const struct board own = firmware->board;
    if ((wanted || !*chip) && !find_board(firmware, wanted ? wanted : board_at(0)->name))
        return error_set(error,
                         "--board %s: choose uno, nano, mega or leonardo, or a chip that simavr "
                         "has, such as atmega168",
                         wanted);
    if (*chip && strcmp(own.chip, firmware->board.chip) != 0)
        return error_set(error, "%s is firmware for an %s, not an %s: give --board %s", path, chip,
                         firmware->board.chip, own.name ? own.name : own.chip);
    if (*chip && firmware->flash_used <= own.flash_size)
        return true;
    return board_check_program(&firmware->board, firmware->flash, firmware->flash_used, path,
                               error);
}

struct firmware *firmware_load(const char *path, const char *board, struct error *error)
{
    size_t size = 0;
    char *bytes = file_read(path, "the firmware", MAX_FILE_SIZE, &size, error);
    struct firmware *firmware = bytes ? error_if_null(calloc(1, sizeof *firmware), error) : NULL;
    bool loaded = false;
    if (firmware) {
        firmware->path = path;
        loaded = intel_hex_recognise(bytes, size)
                     ? intel_hex_read(bytes, size, path, firmware->flash, MAX_FLASH,
                                      &firmware->flash_used, error)
                     : read_elf(&(struct elf){.bytes = bytes, .size = size}, firmware, error);
    }
    free(bytes);
    if (loaded && choose_board(firmware, board, error))
        return firmware;
    free(firmware);
    return NULL;
}
