import type { ComponentType } from "preact";
import type { Role } from "../access/session";
import type { PageProps } from "../base/route";
import { text } from "../messages";
import { AccountsPage } from "./accounts/AccountsPage";
import { AuditPage } from "./audit/AuditPage";
import { BenchPage } from "./bench/BenchPage";
import { BlindChecksPage } from "./blind/BlindChecksPage";
import { DashboardPage } from "./dashboard/DashboardPage";
import { LotsPage } from "./lots/LotsPage";
import { SwitchingPage } from "./switching/SwitchingPage";
import { TrialsPage } from "./trials/TrialsPage";
import { UnitsPage } from "./units/UnitsPage";
import { WhatIfPage } from "./whatif/WhatIfPage";

interface Page {
  /** As in `#/qa/NAME`. */
  name: string;
  title: string;
  /** The least that may see it; by default "qa". */
  role?: Role;
  View: ComponentType<PageProps>;
}

/** In the order of the navigation. The first is where `#/qa` leads. */
export const PAGES: Page[] = [
  { name: "dashboard", title: text.dashboard.title, View: DashboardPage },
  { name: "lots", title: text.records.lots.title, View: LotsPage },
  { name: "units", title: text.records.units.title, View: UnitsPage },
  { name: "what-if", title: text.records.whatIf.title, View: WhatIfPage },
  { name: "switching", title: text.records.switching.title, View: SwitchingPage },
  { name: "bench", title: text.records.bench.title, View: BenchPage },
  { name: "blind-checks", title: text.blindChecks.title, View: BlindChecksPage },
  { name: "trials", title: text.trials.title, View: TrialsPage },
  { name: "audit", title: text.qa.audit.title, View: AuditPage },
  { name: "accounts", title: text.access.title, role: "admin", View: AccountsPage },
];
