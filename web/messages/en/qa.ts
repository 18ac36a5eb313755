export const qa = {
  qa: {
    title: "QA",
    station: "Station",
    noPage: "There is no such page.",
    loading: "Loading…",
    filters: "Filters",
    search: "Search",
    any: "Any",
    firstPage: "First page",
    nextPage: "Next page",
    time: "Time",
    by: "By",
    reason: "Reason",

    audit: {
      title: "Audit",
      action: "Action",
      subject: "Subject",
      detail: "Detail",
      none: "Nothing of the kind has been done.",
      actions: {
        void: "Attempt voided",
        closure: "Lot closed",
        disposition: "Disposition",
        switching: "Switching decision",
        calibration: "Calibration",
        golden_reference: "Golden unit registered",
      },
    },
  },
};
