#include "kernel/native/x86.h"

#include <string.h>

enum { MAP_0F = 1, MAP_0F38 = 2 }; // tables of opcodes
enum { PACKED = 1, SCALAR = 3 };   // the prefixes 66 and F2
enum { LOAD = 0x10, STORE = 0x11, BROADCAST = 0x19, XOR = 0x57, AND_INTEGERS = 0xdb };
enum { DIRECT = 0xc0, DISPLACED = 0x80, HAS_SIB = 4, TIMES_4 = 0x80, TIMES_8 = 0xc0 };
enum { REX_W = 0x48 };

int x86_widest(void) {
#if defined(__x86_64__) && !defined(_WIN32)
    return __builtin_cpu_supports("avx512f") ? 8 : __builtin_cpu_supports("avx") ? 4 : 0;
#else
    return 0;
#endif
}

void x86_append(X86Code *code, const void *bytes, int count) {
    while (code->bytes.capacity - code->bytes.count < count)
        if (!arena_grow(code->arena, &code->bytes.items, &code->bytes.capacity, 1))
            return;
    if (count > 0)
        memcpy(code->bytes.items + code->bytes.count, bytes, (size_t)count);
    code->bytes.count += count;
}

// One instruction, or a few, being put together.
typedef struct {
    unsigned char bytes[16];
    int count;
} Encoding;

static void put(Encoding *encoding, int byte) {
    encoding->bytes[encoding->count++] = (unsigned char)byte;
}

static void finish_with(X86Code *code, Encoding *encoding, int64_t number, int size) {
    for (int k = 0; k < size; k++)
        put(encoding, (int)((uint64_t)number >> 8 * k & 0xff));
    x86_append(code, encoding->bytes, encoding->count);
}

// `high` has the fourth bits of the three registers that the later bytes name. Prefixes hold those,
// and the register `second`, inverted.
static Encoding begin(int width, int map, int opcode, int high, int second) {
    Encoding encoding = {0};
    int extensions = (~high & 7) << 5 | map, other = (~second & 15) << 3;
    if (width == 8) {
        put(&encoding, 0x62);
        put(&encoding, extensions | 0x10);
        put(&encoding, 0x84 | other | PACKED);
        put(&encoding, 0x48);
    } else {
        put(&encoding, 0xc4);
        put(&encoding, extensions);
        put(&encoding, other | (width == 4 ? 4 | PACKED : SCALAR));
    }
    put(&encoding, opcode);
    return encoding;
}

static void on_registers(X86Code *code, int width, int opcode, int target, int a, int b) {
    Encoding encoding = begin(width, MAP_0F, opcode, target >> 3 << 2 | b >> 3, a);
    finish_with(code, &encoding, DIRECT | (target & 7) << 3 | (b & 7), 1);
}

static void on_memory(X86Code *code, int map, int opcode, int vector, X86Address address) {
    int base = address.base, index = address.index;
    Encoding encoding =
        begin(code->width, map, opcode, vector >> 3 << 2 | index >> 3 << 1 | base >> 3, 0);
    put(&encoding, DISPLACED | (vector & 7) << 3 | HAS_SIB);
    put(&encoding, TIMES_8 | (index & 7) << 3 | (base & 7));
    finish_with(code, &encoding, 8 * (int64_t)address.offset, 4);
}

void x86_operate(X86Code *code, X86Operation operation, int target, int a, int b) {
    if (operation == X86_SQRT)
        a = code->width == 1 ? b : 0;
    if (operation == X86_AND) // it has no scalar form, and its widest is the one for integers
        on_registers(code, code->width == 8 ? 8 : 4, code->width == 8 ? AND_INTEGERS : X86_AND,
                     target, a, b);
    else
        on_registers(code, code->width, operation, target, a, b);
}

// At any width, this clears all of the register.
void x86_zero(X86Code *code, int target) {
    on_registers(code, 4, XOR, target, target, target);
}

void x86_load(X86Code *code, int target, X86Address address) {
    on_memory(code, MAP_0F, LOAD, target, address);
}

void x86_broadcast(X86Code *code, int target, X86Address address) {
    if (code->width == 1)
        x86_load(code, target, address);
    else
        on_memory(code, MAP_0F38, BROADCAST, target, address);
}

void x86_store(X86Code *code, X86Address address, int source) {
    on_memory(code, MAP_0F, STORE, source, address);
}

static Encoding move_immediate(int prefix, int target) {
    return (Encoding){{(unsigned char)(prefix | target >> 3), (unsigned char)(0xb8 | (target & 7))},
                      2};
}

void x86_set(X86Code *code, X86Register target, int value) {
    Encoding encoding = move_immediate(0x40, target);
    finish_with(code, &encoding, value, 4);
}

void x86_set_pointer(X86Code *code, X86Register target, const void *pointer) {
    Encoding encoding = move_immediate(REX_W, target);
    finish_with(code, &encoding, (intptr_t)pointer, 8);
}

void x86_load_index(X86Code *code, X86Register target, int offset) {
    Encoding encoding = {0};
    put(&encoding, REX_W | (int)target >> 3 << 2 | R11 >> 3);
    put(&encoding, 0x63); // movsxd
    put(&encoding, DISPLACED | ((int)target & 7) << 3 | HAS_SIB);
    put(&encoding, TIMES_4 | RCX << 3 | (R11 & 7));
    finish_with(code, &encoding, 4 * (int64_t)offset, 4);
}

void x86_loop(X86Code *code) {
    // add rcx, width; cmp rcx, r8; jb
    Encoding encoding = {
        {0x48, 0x83, 0xc1, (unsigned char)code->width, 0x4c, 0x39, 0xc1, 0x0f, 0x82}, 9};
    finish_with(code, &encoding, -(code->bytes.count + encoding.count + 4), 4);
}

int x86_call(X86Code *code) {
    finish_with(code, &(Encoding){{0xe8}, 1}, 0, 4);
    return code->bytes.count;
}

void x86_link(X86Code *code, int call, int target) {
    int32_t distance = target - call;
    memcpy(code->bytes.items + call - sizeof distance, &distance, sizeof distance);
}

void x86_return(X86Code *code) {
    x86_append(code, "\xc3", 1);
}

// endbr64, for processors that check where indirect calls land.
void x86_enter(X86Code *code) {
    x86_append(code, "\xf3\x0f\x1e\xfa", 4);
}

// vzeroupper, or the caller's own floating-point code would be slowed.
void x86_leave(X86Code *code) {
    x86_append(code, "\xc5\xf8\x77", 3);
    x86_return(code);
}

void x86_test_last(X86Code *code) {
    if (code->width == 8)
        x86_append(code, "\x62\xd2\x85\x48\x27\xcf\xc5\xf8\x98\xc9", 10); // vptestmq, kortestw
    else
        x86_append(code, "\xc4\x42\x7d\x17\xff", 5); // vptest
    x86_append(code, "\x0f\x94\xc0", 3);             // sete al
}
