// Simplified Chinese. Each file takes its English twin's type, so no key can be missing or left over.
import type { english } from "../en";
import { dashboard } from "./dashboard";
import { operator } from "./operator";
import { qa } from "./qa";

export const chinese: typeof english = {
  ...operator,
  ...dashboard,
  ...qa,
};
