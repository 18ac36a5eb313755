/* What a light sensor in front of the card's screen would see. */
#pragma once

/* Call it while no other program opens the card, since the first to do so becomes its master. */
void light_open(void);

/* The green of the middle pixel that is being scanned out, from 0 to 1. Without video, 0. */
double light_of_screen(void);
