/* simavr's ATmega1284P. It prints by the serial port, and exits by sleeping for good. */
#include <avr/io.h>
#include <avr/sleep.h>

#include "bare.h"

/* simavr takes each byte at once, so there is no need to wait for the line. */
void put_char(char c) { UDR0 = (uint8_t)c; }

/* Timer 1 counts every eighth cycle, and so lasts for half a million. */
void start_clock(void) { TCNT1 = 0; }
uint32_t read_clock(void) { return 8 * (uint32_t)TCNT1; }

int main(void) {
    UCSR0B = 1 << TXEN0;
    TCCR1B = 1 << CS11;
    run();
    sleep_mode();
    return 0;
}
