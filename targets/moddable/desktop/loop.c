#include "host.h"
#include <poll.h>

static int64_t origin;

static int64_t microseconds(void)
{
	return g_get_monotonic_time() - origin;
}

static uint32_t ticks(void)
{
	return (uint32_t)(microseconds() / 1000);
}

// The ESP32's timers, on one thread and on this clock. They are included, not linked, because only their
// list can tell an idle program from one whose next timer is far off.
#include "xsHost.h"
#undef modDelayMilliseconds
#define modDelayMilliseconds(delay) g_usleep((delay) * (gulong)1000)
#define modMilliseconds ticks
#define modCriticalSectionDeclare
#define modCriticalSectionBegin()
#define modCriticalSectionEnd()
#undef MODINSTRUMENTATION
#include "mc/timer.c"

// The clock starts at 0, as on a board, or at DOWNBEAT_UPTIME microseconds.
void startClock(void)
{
	const char* uptime = getenv("DOWNBEAT_UPTIME");
	origin = g_get_monotonic_time() - (uptime ? atoll(uptime) : 0);
}

void downbeat_microseconds(xsMachine* the) { xsmcSetNumber(xsResult, microseconds()); }
// Signed and 32 bits wide, as on a board.
void xs_time_ticks(xsMachine* the) { xsmcSetInteger(xsResult, (int32_t)ticks()); }
void xs_time_delta(xsMachine* the)
{
	uint32_t end = xsmcArgc > 1 ? (uint32_t)xsmcToInteger(xsArg(1)) : ticks();
	xsmcSetNumber(xsResult, end - (uint32_t)xsmcToInteger(xsArg(0)));
}
// A program cannot set the desktop's date or time zone.
void xs_time_set(xsMachine* the) {}
void xs_time_timezone_set(xsMachine* the) {}
void xs_time_dst_set(xsMachine* the) {}
void xs_time_timezone_get(xsMachine* the) { xsmcSetInteger(xsResult, 0); }
void xs_time_dst_get(xsMachine* the) { xsmcSetInteger(xsResult, 0); }

// How long an ending program waits for its serial output, in microseconds.
#define kLinger 5000000

static int ending, exitCode, stuck, hasIdleCallback;
static int64_t lingerUntil;
static xsSlot idleCallback;

void downbeat_exit(xsMachine* the)
{
	if (ending++)
		return;
	exitCode = xsmcToInteger(xsArg(0));
	lingerUntil = microseconds() + kLinger;
}

void downbeat_on_idle(xsMachine* the)
{
	idleCallback = xsArg(0);
	if (!hasIdleCallback++)
		xsRemember(idleCallback);
}

static int anyTimer(void)
{
	for (modTimer timer = gTimers; timer; timer = timer->next)
		if (!(timer->flags & kTimerFlagUnscheduled))
			return 1;
	return 0;
}

// Takes the place of GLib's poll, so that a timer fires on its tick and not up to 1 ms after it.
static gint sleepUntilWork(GPollFD* descriptors, guint count, gint timeout)
{
	int64_t now = microseconds(), wait = timeout < 0 ? INT64_MAX : timeout * (int64_t)1000;
	if (ending) {
		int writing = 0;
		for (guint index = 0; index < count; index++)
			writing |= descriptors[index].events & G_IO_OUT;
		stuck = now >= lingerUntil || (timeout != 0 && !writing);
		wait = MIN(wait, lingerUntil - now);
	}
	else if (anyTimer()) {
		stuck = 0;
		int64_t tick = now / 1000 + modTimersNext();
		wait = MIN(wait, tick * 1000 - now);
	}
	else // GLib always polls one descriptor of its own.
		stuck = timeout < 0 && count <= 1;
	if (stuck || wait < 0)
		wait = 0;
	struct timespec span = { wait / 1000000, wait % 1000000 * 1000 };
	return ppoll((struct pollfd*)descriptors, count, &span, NULL);
}

int runLoop(xsMachine* machine)
{
	g_main_context_set_poll_func(NULL, sleepUntilWork);
	for (;;) {
		if (!ending)
			modTimersExecute();
		int worked = g_main_context_iteration(NULL, TRUE);
		if (!stuck || (worked && !ending))
			continue;
		xsBeginHost(machine);
		// XS would report a rejection only once it collects the promise.
		fxCheckUnhandledRejections(the, 1);
		if (!ending && hasIdleCallback)
			xsCallFunction0(xsAccess(idleCallback), xsGlobal);
		xsEndHost(machine);
		return exitCode;
	}
}
