// A plugin for qemu-aarch64. Between two getppid calls, it digests the address of each
// instruction that the calling thread runs, and of each of their accesses to memory.
// The file $ROLES gives the entry and the role of each function, by rising address.
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

// Debian ships no header for qemu's plugin interface.
int qemu_plugin_version = 1;
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t, void *);
void qemu_plugin_register_vcpu_syscall_cb(uint64_t, void *);
void qemu_plugin_register_vcpu_tb_exec_cb(void *, void *, int, void *);
void qemu_plugin_register_vcpu_mem_cb(void *, void *, int, int, void *);
size_t qemu_plugin_tb_n_insns(void *);
void *qemu_plugin_tb_get_insn(void *, size_t);
uint64_t qemu_plugin_tb_vaddr(void *);

enum { GETPPID = 173, READS_AND_WRITES = 3 };
enum { WATCHED = 'w', IGNORED = 'i', AS_CALLER = 'c', SCHEDULER = 's' };

typedef struct { uint64_t entry; char role; bool reached; } Function;
typedef struct { uint64_t start, end; Function *function; } Block;
typedef struct { uint64_t steps, path, addresses; } Trace;

static Function *functions;
static size_t function_count;

// Only the thread that is tracing uses the variables after this one.
static __thread bool tracing;
static bool watching;
static Trace trace, at_entry;
static uint64_t last_end;

// A function that is asked to yield calls the scheduler from its prologue, and then starts
// again. So the trace goes back to what it was at the entry, and waits for that call's
// return address and then for the entry.
static enum { RUNNING, AWAY, RESTARTING } state;

static void add(uint64_t *digest, uint64_t x) { *digest = ((*digest << 23 | *digest >> 41) ^ x) * 0x9e3779b97f4a7c15; }

static void ran(unsigned cpu, Block *block) {
	if (!tracing) return;
	Function *f = block->function;
	bool enters = block->start == f->entry;
	if (state == AWAY && block->start == last_end) state = RESTARTING;
	if (state == RESTARTING && enters) state = RUNNING;
	if (state != RUNNING) return;
	if (f->role == SCHEDULER) {
		puts("preempted");
		trace = at_entry, state = AWAY;
		return;
	}
	if (enters) at_entry = trace;
	last_end = block->end;
	if (f->role != AS_CALLER) watching = f->role == WATCHED;
	if (!watching) return;
	if (!f->reached) printf("reached %" PRIx64 "\n", f->entry);
	f->reached = true;
	for (uint64_t pc = block->start; pc < block->end; pc += 4) trace.steps++, add(&trace.path, pc);
}

static void accessed(unsigned cpu, uint32_t kind, uint64_t address, void *unused) {
	if (tracing && watching && state == RUNNING) add(&trace.addresses, address);
}

static Function *function_at(uint64_t pc) {
	size_t low = 0, high = function_count;
	while (high - low > 1) {
		size_t middle = (low + high) / 2;
		if (functions[middle].entry <= pc) low = middle;
		else high = middle;
	}
	return functions + low;
}

static void translated(uint64_t id, void *tb) {
	size_t n = qemu_plugin_tb_n_insns(tb);
	uint64_t start = qemu_plugin_tb_vaddr(tb);
	Block *block = malloc(sizeof *block);
	*block = (Block){start, start + 4 * n, function_at(start)};
	qemu_plugin_register_vcpu_tb_exec_cb(tb, ran, 0, block);
	if (block->function->role == IGNORED) return;
	for (size_t i = 0; i < n; i++) qemu_plugin_register_vcpu_mem_cb(qemu_plugin_tb_get_insn(tb, i), accessed, 0, READS_AND_WRITES, NULL);
}

static void called(uint64_t id, unsigned cpu, int64_t number) {
	if (number != GETPPID) return;
	if (tracing) {
		if (state != RUNNING) abort(); // the rest of the work went unseen
		printf("trace %" PRIu64 " %" PRIx64 " %" PRIx64 "\n", trace.steps, trace.path, trace.addresses);
		fflush(stdout);
	}
	tracing = !tracing, watching = false;
	trace = at_entry = (Trace){0};
}

int qemu_plugin_install(uint64_t id) {
	FILE *roles = fopen(getenv("ROLES"), "r");
	if (!roles) return 1;
	for (Function f = {0}; fscanf(roles, "%" SCNx64 " %c", &f.entry, &f.role) == 2;) {
		functions = realloc(functions, (function_count + 1) * sizeof f);
		functions[function_count++] = f;
	}
	fclose(roles);
	qemu_plugin_register_vcpu_tb_trans_cb(id, translated);
	qemu_plugin_register_vcpu_syscall_cb(id, called);
	return 0;
}
