/* What a test program needs of the machine that it runs on. */
#ifndef PORT_H
#define PORT_H

#include <stddef.h>
#include <stdint.h>

/* The test program. */
void run(void);

void put_char(char c);

/* Counts from 0, in instructions on a Cortex-M and in cycles on an AVR. On the host it stands still. */
void start_clock(void);
uint32_t read_clock(void);

/* Room for a packet, and a place for a table. Each lasts until the next call. On the host they end
 * with their last byte, so that the sanitizer sees any step beyond. */
uint8_t *packet_room(size_t size);
const uint8_t *place_table(const uint8_t *table, size_t size);

static inline void put_text(const char *text) {
    while (*text) put_char(*text++);
}

/* A space, and the number. */
static inline void put_number(uint32_t number) {
    char digits[10];
    unsigned count = 0;
    do digits[count++] = (char)('0' + number % 10);
    while (number /= 10);
    put_char(' ');
    while (count) put_char(digits[--count]);
}

#endif
