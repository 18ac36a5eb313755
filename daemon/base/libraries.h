#pragma once

/* What libsodium and jansson ask of a program before it uses them or starts a thread. */
void libraries_start(void);
