/* Prints the name of each node. */
#include "domc_nodes.h"
#include "port.h"

#define PUT_NAME(node) put_text("> " DOMC_NAME_##node "\n");

void run(void) { DOMC_NODES(PUT_NAME) }
