/* Forwards packets by one node's domc routing table, where that lies in flash.
 *
 * This header is the whole forwarder, for C99 and C++. It has no heap, no floats, no recursion and no
 * state of its own, and it reads a byte at a time, so neither alignment nor byte order matters.
 *
 *     domc_table table;
 *     uint32_t next;
 *     if (domc_open_table(&table, domc_table_inlet, sizeof domc_table_inlet) != DOMC_TABLE_OK) ...
 *     if (domc_forward(&table, packet, size, &next) == DOMC_SEND) radio_send(next, packet, size);
 *
 * A packet is the address of its destination, and then whatever it carries. domc's docs/devices.md is
 * the guide, and docs/bundle.md gives the bytes.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */
#ifndef DOMC_FORWARD_H
#define DOMC_FORWARD_H

#include <stddef.h>
#include <stdint.h>

/* DOMC_READ(pointer) reads one byte of a table, and DOMC_FLASH puts a table where it can. Define them
 * first to keep tables elsewhere, as in an EEPROM. Packets are always in RAM. */
#if defined(__AVR__) && !defined(DOMC_READ) && !defined(DOMC_FLASH)
#include <avr/pgmspace.h>
#define DOMC_READ(pointer) pgm_read_byte(pointer)
#define DOMC_FLASH PROGMEM
#endif
#ifndef DOMC_READ
#define DOMC_READ(pointer) (*(pointer))
#endif
#ifndef DOMC_FLASH
#define DOMC_FLASH
#endif

/* Whether bytes are a table. */
typedef enum {
    DOMC_TABLE_OK,
    DOMC_TABLE_FOREIGN, /* They are something else, such as a whole bundle or erased flash. */
    DOMC_TABLE_NEWER,   /* They need a later version of this header. */
    DOMC_TABLE_DAMAGED  /* They are cut short, fail their checksum, or make no sense. */
} domc_verdict;

/* What a node does with a packet. */
typedef enum {
    DOMC_DELIVER,          /* It has arrived. */
    DOMC_SEND,             /* Send it, as it now stands, to the next node. */
    DOMC_DROP_MALFORMED,   /* It does not start with a whole header. */
    DOMC_DROP_OTHER_BUILD, /* Its address is from a build that does not work with this table. */
    DOMC_DROP_UNREACHABLE, /* There is no route to its destination. */
    DOMC_DROP_EXPIRED      /* It has no hops left. */
} domc_decision;

/* Entries of `width` bytes each: the first node of a range, above `value_bits` bits of value. */
typedef struct {
    const uint8_t *entries;
    size_t count;
    uint8_t width, value_bits, is_in_ram;
} domc_part_;

/* A checked table. Names that end with an underscore are this header's own. */
typedef struct {
    uint32_t node;       /* The number of the node that it belongs to. */
    uint32_t node_count; /* Every node's number is below this. */
    uint32_t mark;       /* Tables share it if they work together. 0 in format version 1. */
    const uint8_t *label_; /* A count and that many centres; NULL unless the scheme is `recursive`. */
    domc_part_ parts_[3];  /* rho1, rho2 and rho3. The single part of other schemes is the last. */
} domc_table;

/* Checks a table file, in time proportional to its size. The bytes are not copied, and must stay as
 * they are while `table` is in use. Unless the answer is DOMC_TABLE_OK, `table` forwards nothing. */
static inline domc_verdict domc_open_table(domc_table *table, const uint8_t *file, size_t size);

/* The same for bytes in RAM, such as a table that has come over the air. The two differ only where
 * DOMC_READ reads from elsewhere, as on an AVR. */
static inline domc_verdict domc_open_table_in_ram(domc_table *table, const uint8_t *file, size_t size);

/* Decides what this node does with a packet, in at most two binary searches. It sets `next` and
 * changes the packet's header only if the answer is DOMC_SEND. */
static inline domc_decision domc_forward(const domc_table *table, uint8_t *packet, size_t size,
                                         uint32_t *next);

/* The size of the header that a packet starts with, or 0 if it has none. */
static inline size_t domc_header_size(const uint8_t *packet, size_t size);

/* Writes this node's address, which is the header of a new packet for it, so that others can reply.
 * Returns its size, or 0 if it does not fit. */
static inline size_t domc_write_address(const domc_table *table, uint8_t *buffer, size_t size);

/* ---- Reading a table ---- */

/* The bytes still to be read. A read past their end gives 0 and clears `is_good` for good. */
typedef struct {
    const uint8_t *at;
    size_t left;
    uint8_t is_good, is_in_ram;
} domc_reader_;

/* A little-endian number of up to four bytes, in a table. */
static inline uint32_t domc_stored_(const uint8_t *bytes, unsigned width, uint8_t is_in_ram) {
    uint32_t number = 0;
    while (width--) {
        uint8_t byte = (uint8_t)(is_in_ram ? bytes[width] : DOMC_READ(bytes + width));
        number = number << 8 | byte;
    }
    return number;
}

static inline uint8_t domc_skip_(domc_reader_ *input, uint32_t count) {
    if (count > input->left) return input->is_good = 0;
    input->at += count;
    input->left -= (size_t)count;
    return input->is_good;
}

static inline uint32_t domc_fixed_(domc_reader_ *input, unsigned width) {
    return domc_skip_(input, width) ? domc_stored_(input->at - width, width, input->is_in_ram) : 0;
}

/* The format's `uint`. No table has one of over 32 bits. */
static inline uint32_t domc_uint_(domc_reader_ *input) {
    uint32_t first = domc_fixed_(input, 1);
    if (first > 252) input->is_good = 0;
    return first < 251 ? first : domc_fixed_(input, first == 251 ? 2 : 4);
}

static inline uint32_t domc_first_(const domc_part_ *part, size_t index) {
    unsigned low = part->value_bits / 8u;
    const uint8_t *entry = part->entries + index * part->width;
    return domc_stored_(entry + low, part->width - low, part->is_in_ram) >> part->value_bits % 8u;
}

static inline uint32_t domc_value_(const domc_part_ *part, size_t index) {
    const uint8_t *entry = part->entries + index * part->width;
    uint32_t low = domc_stored_(entry, (part->value_bits + 7u) / 8u, part->is_in_ram);
    return low & (((uint32_t)1 << part->value_bits) - 1);
}

/* zlib's CRC-32, a bit at a time: the usual look-up table would be larger than most routing tables. */
static inline uint32_t domc_crc32_(const uint8_t *bytes, size_t size, uint8_t is_in_ram) {
    uint32_t crc = 0xffffffff;
    for (; size; size--, bytes++) {
        crc ^= domc_stored_(bytes, 1, is_in_ram);
        for (uint8_t bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0u);
    }
    return ~crc;
}

/* Narrows `input` to the section TABL. Another is skipped, unless its tag starts with a capital. */
static inline domc_verdict domc_find_section_(domc_reader_ *input) {
    const uint8_t *found = NULL;
    size_t size = 0;
    while (input->left) {
        uint32_t tag = domc_fixed_(input, 4);
        uint32_t length = domc_fixed_(input, 4);
        if (!domc_skip_(input, length)) return DOMC_TABLE_DAMAGED;
        if (tag == 0x4c424154) {
            if (found) return DOMC_TABLE_DAMAGED;
            size = (size_t)length;
            found = input->at - size;
        } else if ((uint8_t)tag >= 0x41 && (uint8_t)tag <= 0x5a) {
            return DOMC_TABLE_NEWER;
        }
    }
    input->at = found;
    input->left = size;
    return found ? DOMC_TABLE_OK : DOMC_TABLE_DAMAGED;
}

/* Reads a part whose ranges start at 0 and ascend below `nodes`, with values up to `largest`. */
static inline uint8_t domc_read_part_(domc_reader_ *input, domc_part_ *part, uint32_t nodes,
                                      uint32_t largest) {
    uint32_t length, least = 0;
    part->width = (uint8_t)domc_fixed_(input, 1);
    part->value_bits = (uint8_t)domc_fixed_(input, 1);
    length = domc_uint_(input);
    part->entries = input->at;
    part->is_in_ram = input->is_in_ram;
    /* Each half of an entry must fit 32 bits. Those that domc writes take at most 24. */
    if (!domc_skip_(input, length) || part->value_bits > 24 || part->width == 0 ||
        part->value_bits > 8 * part->width || part->width > part->value_bits / 8 + 4) {
        return 0;
    }
    /* Entries are counted, since small processors cannot divide. */
    for (part->count = 0; length >= part->width; length -= part->width, part->count++) {
        uint32_t first = domc_first_(part, part->count);
        if (first < least || first >= (least ? nodes : 1)) return 0;
        if (domc_value_(part, part->count) > largest) return 0;
        least = first + 1;
    }
    return length == 0;
}

static inline domc_verdict domc_open_(domc_table *table, const uint8_t *file, size_t size,
                                      uint8_t is_in_ram) {
    domc_reader_ input = {file, size, 1, is_in_ram};
    uint32_t version, nodes, count, parts;

    table->node_count = 0;
    if (domc_fixed_(&input, 4) != 0x4d4f4489) return DOMC_TABLE_FOREIGN;
    if (domc_fixed_(&input, 4) != 0x0a0d5443) return DOMC_TABLE_FOREIGN;
    version = domc_fixed_(&input, 4);
    if (version > 2) return DOMC_TABLE_NEWER;
    if (version == 0 || size < 24 || domc_fixed_(&input, 4) != size - 24 ||
        domc_fixed_(&input, 4) != 0 ||
        domc_fixed_(&input, 4) != domc_crc32_(file + 24, size - 24, is_in_ram)) {
        return DOMC_TABLE_DAMAGED;
    }

    table->mark = 0;
    if (version == 2) {
        domc_verdict verdict = domc_find_section_(&input);
        if (verdict != DOMC_TABLE_OK) return verdict;
        table->mark = domc_fixed_(&input, 4);
    }
    table->node = domc_uint_(&input);
    nodes = domc_uint_(&input);
    if (table->node >= nodes || nodes > 1000000) return DOMC_TABLE_DAMAGED;

    table->label_ = input.at;
    count = domc_uint_(&input);
    for (uint32_t centre = 0; centre < count; centre++) {
        if (domc_uint_(&input) >= nodes || !input.is_good) return DOMC_TABLE_DAMAGED;
    }
    parts = domc_fixed_(&input, 1);
    if (parts != 3 && (parts != 1 || count != 0)) return DOMC_TABLE_DAMAGED;
    if (parts == 1) table->label_ = NULL;
    for (unsigned index = table->label_ ? 0 : 2; index < 3; index++) {
        /* Only version 2 has the value `nodes`, for "no route". */
        uint32_t largest = index == 0 ? 0xffffffff : nodes + version - 2;
        if (!domc_read_part_(&input, &table->parts_[index], nodes, largest)) return DOMC_TABLE_DAMAGED;
    }
    if (input.left) return DOMC_TABLE_DAMAGED;
    table->node_count = nodes;
    return DOMC_TABLE_OK;
}

static inline domc_verdict domc_open_table(domc_table *table, const uint8_t *file, size_t size) {
    return domc_open_(table, file, size, 0);
}

static inline domc_verdict domc_open_table_in_ram(domc_table *table, const uint8_t *file, size_t size) {
    return domc_open_(table, file, size, 1);
}

/* ---- Headers ---- */

enum {
    DOMC_FORM_ = 0xd0,  /* The first byte, plus the bytes of a node number, */
    DOMC_LABELLED_ = 4, /* plus this if an aim, a count and a label follow the destination. */
    DOMC_MARK_AT_ = 1,
    DOMC_HOPS_AT_ = 5,
    DOMC_DESTINATION_AT_ = 7
};

/* With more, an aim would not fit its two bytes. */
#define DOMC_MOST_CENTRES_ 0xfffd
/* Neither a node nor a value. */
#define DOMC_NONE_ 0xffffffff

/* A little-endian number of up to four bytes, in a packet. */
static inline uint32_t domc_get_(const uint8_t *bytes, unsigned width) {
    uint32_t number = 0;
    while (width--) number = number << 8 | bytes[width];
    return number;
}

static inline uint8_t *domc_put_(uint8_t *bytes, unsigned width, uint32_t number) {
    for (; width; width--, number >>= 8) *bytes++ = (uint8_t)number;
    return bytes;
}

static inline size_t domc_header_size(const uint8_t *packet, size_t size) {
    uint32_t width, end;
    if (size == 0 || (packet[0] & 0xf8) != DOMC_FORM_ || (packet[0] & 3) == 0) return 0;
    width = packet[0] & 3u;
    end = DOMC_DESTINATION_AT_ + width;
    if (packet[0] & DOMC_LABELLED_) {
        uint32_t count = end + 4 <= size ? domc_get_(packet + end + 2, 2) : DOMC_NONE_;
        if (count > DOMC_MOST_CENTRES_) return 0;
        end += 4 + count * width;
    }
    return end <= size ? (size_t)end : 0;
}

static inline size_t domc_write_address(const domc_table *table, uint8_t *buffer, size_t size) {
    domc_reader_ label;
    uint32_t nodes = table->node_count, count, needed;
    unsigned width = 1u + (nodes > 256) + (nodes > 65536);

    if (nodes == 0) return 0;
    /* The label has been checked, so the reader needs no end. */
    label.at = table->label_;
    label.left = (size_t)-1;
    label.is_good = 1;
    label.is_in_ram = table->parts_[2].is_in_ram;
    count = table->label_ ? domc_uint_(&label) : 0;
    needed = DOMC_DESTINATION_AT_ + width + (table->label_ ? 4 + count * width : 0);
    if (count > DOMC_MOST_CENTRES_ || needed > size) return 0;
    *buffer++ = (uint8_t)(DOMC_FORM_ + width + (table->label_ ? DOMC_LABELLED_ : 0));
    buffer = domc_put_(buffer, 4, table->mark);
    buffer = domc_put_(buffer, 2, nodes < 0x4000 ? 4 * nodes : 0xffff);
    buffer = domc_put_(buffer, width, table->node);
    if (table->label_) buffer = domc_put_(buffer, 4, count << 16);
    while (count--) buffer = domc_put_(buffer, width, domc_uint_(&label));
    return (size_t)needed;
}

/* ---- Forwarding ---- */

/* The value for a node in one part, by binary search; DOMC_NONE_ if there is none. */
static inline uint32_t domc_look_up_(const domc_table *table, unsigned index, uint32_t node) {
    const domc_part_ *part = &table->parts_[index];
    size_t base = 0, span = part->count;
    if (node >= table->node_count || span == 0) return DOMC_NONE_;
    for (; span > 1; span -= span / 2) {
        if (domc_first_(part, base + span / 2) <= node) base += span / 2;
    }
    return domc_value_(part, base);
}

/* The node that an aim stands for; DOMC_NONE_ if the label is too short. An aim is a value of rho1:
 * 0 for none, 1 for the destination, and 2 + k for centre k of its label. */
static inline uint32_t domc_aimed_at_(const uint8_t *packet, uint32_t aim) {
    unsigned width = packet[0] & 3u;
    const uint8_t *destination = packet + DOMC_DESTINATION_AT_;
    if (aim < 2) return domc_get_(destination, width);
    if (aim - 2 >= domc_get_(destination + width + 2, 2)) return DOMC_NONE_;
    return domc_get_(destination + width + 4 + (size_t)(aim - 2) * width, width);
}

static inline domc_decision domc_forward(const domc_table *table, uint8_t *packet, size_t size,
                                         uint32_t *next) {
    uint32_t mark, hops_left, target, value, aim = 0;
    uint8_t *aim_field;

    if (!domc_header_size(packet, size)) return DOMC_DROP_MALFORMED;
    mark = domc_get_(packet + DOMC_MARK_AT_, 4);
    if (table->node_count == 0 || (mark != table->mark && mark && table->mark) ||
        !(packet[0] & DOMC_LABELLED_) != !table->label_) {
        return DOMC_DROP_OTHER_BUILD;
    }
    target = domc_aimed_at_(packet, 0);
    if (target == table->node) return DOMC_DELIVER;
    hops_left = domc_get_(packet + DOMC_HOPS_AT_, 2);
    if (hops_left == 0) return DOMC_DROP_EXPIRED;

    aim_field = packet + DOMC_DESTINATION_AT_ + (packet[0] & 3);
    if (table->label_) {
        uint32_t destination = target;
        aim = domc_get_(aim_field, 2);
        target = domc_aimed_at_(packet, aim);
        if (aim == 0 || target == table->node) {
            aim = domc_look_up_(table, 0, destination);
            target = domc_aimed_at_(packet, aim);
            if (target == table->node) return DOMC_DROP_OTHER_BUILD;
        }
    }
    value = domc_look_up_(table, aim ? 1 : 2, target);
    if (value == DOMC_NONE_) return DOMC_DROP_OTHER_BUILD;
    if (value == table->node_count) return DOMC_DROP_UNREACHABLE;

    *next = value == table->node ? target : value;
    domc_put_(packet + DOMC_HOPS_AT_, 2, hops_left - 1);
    if (table->label_) domc_put_(aim_field, 2, aim);
    return DOMC_SEND;
}

#endif
