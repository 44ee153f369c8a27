// A headless host for XS on Linux. It starts a program as the ESP32's does, and runs the ESP32's timers.
#pragma once

#define _GNU_SOURCE
#include "xsAll.h"
#include "xsmc.h"

// Keeps standard output for `cout` alone: from here on, `trace` and XS's reports go to standard error.
void claimOutput(void);

void collectAll(xsMachine* the);

void startClock(void);

// Runs timers, promise jobs and devices until the program ends, and gives its exit code.
int runLoop(xsMachine* the);
