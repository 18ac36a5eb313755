import { useLayoutEffect } from "preact/hooks";

export type Theme = "auto" | "dim" | "light";

let chosen: Theme = "auto";
let isPanelDark = false;

function apply() {
  const automatic = isPanelDark ? "dim" : "light";
  document.documentElement.dataset.theme = chosen === "auto" ? automatic : chosen;
}

export function themeChoose(theme: Theme) {
  chosen = theme;
  apply();
}

/** Dims the automatic theme for as long as the panel under test is dark. */
export function useDimming(isDark: boolean) {
  useLayoutEffect(() => {
    isPanelDark = isDark;
    apply();
    return () => {
      isPanelDark = false;
      apply();
    };
  }, [isDark]);
}
