import type { ComponentType } from "preact";
import { AccountsPage } from "../access/AccountsPage";
import type { Role } from "../access/session";
import { text } from "../messages";
import { AuditPage } from "./audit/AuditPage";
import { DashboardPage } from "./dashboard/DashboardPage";
import type { Route } from "./route";

export interface PageProps {
  route: Route;
}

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
  { name: "audit", title: text.qa.audit.title, View: AuditPage },
  { name: "accounts", title: text.access.title, role: "admin", View: AccountsPage },
];
