// Simplified Chinese. Each file takes its English twin's type, so no key can be missing or left over.
import type { english } from "../en";
import { access } from "./access";
import { crosshair } from "./crosshair";
import { dashboard } from "./dashboard";
import { operator } from "./operator";
import { qa } from "./qa";
import { records } from "./records";
import { trials } from "./trials";

export const chinese: typeof english = {
  access,
  ...crosshair,
  ...operator,
  ...dashboard,
  ...qa,
  ...trials,
  ...records,
};
