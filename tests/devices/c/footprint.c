/* The whole forwarder and nothing else, to be measured. */
#include "domc_forward.h"

domc_verdict open_table(domc_table *table, const uint8_t *file, size_t size) {
    return domc_open_table(table, file, size);
}

domc_decision forward(const domc_table *table, uint8_t *packet, size_t size, uint32_t *next) {
    return domc_forward(table, packet, size, next);
}

size_t header_size(const uint8_t *packet, size_t size) { return domc_header_size(packet, size); }

size_t write_address(const domc_table *table, uint8_t *buffer, size_t size) {
    return domc_write_address(table, buffer, size);
}
