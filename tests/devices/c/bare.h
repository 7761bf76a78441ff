/* The part of a port that microcontrollers share: no heap, and tables stay in flash. */
#include "port.h"

uint8_t *packet_room(size_t size) {
    static uint8_t room[256];
    return room + sizeof room - size;
}

const uint8_t *place_table(const uint8_t *table, size_t size) {
    (void)size;
    return table;
}
