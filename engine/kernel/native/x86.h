// Encodes the few x86-64 instructions that rates need, as Intel's Software Developer's Manual
// (volume 2) lays them out: VEX for one or four doubles, and EVEX for eight.
#ifndef KERNEL_NATIVE_X86_H
#define KERNEL_NATIVE_X86_H

#include "base/arena.h"

#include <stdint.h>

typedef struct {
    Arena *arena;
    LIST(unsigned char) bytes;
    int width; // in doubles: 1, 4 or 8
} X86Code;

// Those that a function may change freely, under the System V ABI.
typedef enum { RAX = 0, RCX, RDX, NO_INDEX = 4, RSI = 6, RDI, R8, R9, R10, R11 } X86Register;

enum { X86_VECTOR_REGISTERS = 16 };

// base + 8 (index + offset), in bytes.
typedef struct {
    X86Register base, index;
    int offset;
} X86Address;

typedef enum {
    X86_SQRT = 0x51,
    X86_AND = 0x54, // of the bits
    X86_ADD = 0x58,
    X86_MULTIPLY = 0x59,
    X86_SUBTRACT = 0x5c,
    X86_DIVIDE = 0x5e,
    X86_MAX = 0x5f, // gives b unless a is greater
} X86Operation;

// The widest that this processor and its operating system offer, or 0 without AVX or on another
// kind of processor.
int x86_widest(void);

// ---- On vector registers, at the code's width

// target = a op b; a square root is of b.
void x86_operate(X86Code *code, X86Operation operation, int target, int a, int b);
void x86_zero(X86Code *code, int target);
void x86_load(X86Code *code, int target, X86Address address);
void x86_broadcast(X86Code *code, int target, X86Address address);
void x86_store(X86Code *code, X86Address address, int source);

// ---- On the others

void x86_set(X86Code *code, X86Register target, int value);
void x86_set_pointer(X86Code *code, X86Register target, const void *pointer);
// target = ((int *)R11)[RCX + offset]
void x86_load_index(X86Code *code, X86Register target, int offset);
// Adds the width to RCX, and goes back to the start of the code while it is below R8.
void x86_loop(X86Code *code);
// Gives a place by which x86_link can say where the call goes.
int x86_call(X86Code *code);
void x86_link(X86Code *code, int call, int target);
void x86_return(X86Code *code);
// What a function that C calls begins and ends with.
void x86_enter(X86Code *code);
// Sets the bool that the function returns: true if no bit of the last vector register is set.
void x86_test_last(X86Code *code);
void x86_leave(X86Code *code);

void x86_append(X86Code *code, const void *bytes, int count);

#endif
