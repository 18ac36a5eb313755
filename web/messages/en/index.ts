// Every word that the pages show, but for those of the profile and the daemon. One file an area.

import { access } from "./access";
import { crosshair } from "./crosshair";
import { dashboard } from "./dashboard";
import { operator } from "./operator";
import { qa } from "./qa";
import { records } from "./records";
import { trials } from "./trials";

export const english = {
  access,
  ...crosshair,
  ...operator,
  ...dashboard,
  ...qa,
  ...trials,
  ...records,
};
