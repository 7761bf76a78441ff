/* QEMU's micro:bit, with no C library. It prints and exits by semihosting. */
#include "bare.h"

enum { WRITE_CHAR = 0x03, EXIT = 0x18, SUCCESS = 0x20026, FAILURE = 0x20023 };

/* Control, reload and current value. It counts down at 16 MHz. */
#define SYSTICK ((volatile uint32_t *)0xe000e010)
#define SYSTICK_TOP UINT32_C(0xffffff)

static uint32_t started;

static void call_host(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void put_char(char c) { call_host(WRITE_CHAR, (uintptr_t)&c); }

void start_clock(void) { started = SYSTICK[2]; }

/* Under `-icount shift=10` an instruction takes 1,024 ns, which is 2048 / 125 ticks. */
uint32_t read_clock(void) { return (((started - SYSTICK[2]) & SYSTICK_TOP) * 125 + 1024) / 2048; }

static void reset(void) {
    SYSTICK[1] = SYSTICK_TOP;
    SYSTICK[0] = 5;
    run();
    call_host(EXIT, SUCCESS);
}

static void fault(void) { call_host(EXIT, FAILURE); }

__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {reset, fault, fault};
