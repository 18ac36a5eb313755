// Every word that the page shows, but for those of the profile and the daemon.

export const english = {
  locale: "en",
  product: "paneld",
  cancel: "Cancel",
  close: "Close",
  optional: "optional",
  countOf: (count: number, total: number) => `${count} of ${total}`,

  connection: {
    connecting: "Connecting to the station…",
    lost: "No connection to the station",
    lostHint: "The panel may still be powered: leave it plugged in. Trying again…",
    noAnswer: "The station did not answer.",
    status: (status: number) => `The station answered with HTTP status ${status}.`,
  },

  operator: {
    label: "Operator",
    unnamed: "Add your name",
    name: "Your name",
    hint: "It is recorded with each unit, and this browser remembers it.",
    save: "Save",
  },

  lot: {
    label: "Lot",
    change: "Change lot",
    changeShort: "Change",
    back: (name: string) => `Back to ${name}`,
    openTitle: "Open a lot",
    open: "Open lot",
    panel: "Panel",
    undrivable: "This bench cannot drive",
    name: "Lot name",
    size: "Units in the lot",
    supplier: "Supplier",
    resubmits: "Resubmits",
    firstSubmission: "No earlier lot",
    resubmitted: (name: string) => `Resubmits ${name}`,
    resumeTitle: "Resume a lot",
    find: "Find by exact name",
    none: "No lot has been opened yet.",
    noMatch: "No lot has this name.",
    units: (count: number) => (count === 1 ? "1 unit" : `${count} units`),
    sampled: (drawn: number, size: number) => `${drawn} of ${size} sampled`,
    failed: (count: number) => `${count} failed`,
    defects: (count: number) => (count === 1 ? "1 defect" : `${count} defects`),
    plan: (accept: number, reject: number) => `Ac ${accept} · Re ${reject}`,
    recent: "Recent units",
    noUnits: "None yet.",
    voided: "Voided",
    closed: "Closed",
    closedTitle: "This lot is closed",
    closedHint: "A closed lot takes no more units.",
    another: "Choose another lot",
    reports: { certificate: "Certificate", csv: "CSV" },
    dispositions: { return: "QA: return", sort: "QA: sort", use_as_is: "QA: use as is" },
    verdicts: {
      accept: "Lot accepted",
      reject: "Lot rejected",
      hold: "Lot on hold",
      incomplete: "Lot incomplete",
    },
  },

  draw: {
    title: "Units to pull",
    next: (unit: number) => `Pull unit ${unit}`,
    done: "Sample drawn",
    showAll: "Show the list",
    hint: "Number the delivery's units from 1, and test these in order, row by row.",
  },

  scan: {
    label: "Serial",
    placeholder: "Scan a serial",
    start: "Start",
    ready: "Ready for a unit",
    readyHint: "Connect the unit, then scan its serial.",
  },

  attempt: {
    number: (attempt: number) => `Attempt ${attempt}`,
    stop: "Stop",
    keepPlugged: "Leave the unit plugged in.",
    phases: {
      powering_up: "Powering up",
      measuring: "Measuring",
      inspecting: "Inspecting",
      powering_down: "Powering down",
    },
    verdicts: {
      running: "Under test",
      pass: "Pass",
      fail: "Fail",
      undecided: "Undecided",
      error: "Station error",
      aborted: "Stopped",
      interrupted: "Interrupted",
    },
    advice: {
      running: "",
      pass: "Within all limits.",
      fail: "Set this unit aside.",
      undecided: "Scan it again to give what is missing.",
      error: "The unit was not judged.",
      aborted: "Not judged. Scan it again to start over.",
      interrupted: "Not judged. Scan it again to start over.",
    },
    offConditionAdvice: "No fault of the unit. Restore the conditions and scan it again.",
    grade: (grade: string) => `Grade ${grade}`,
    reasons: "Reasons",
    question: "Undecided",
    soFar: { pass: "Within limits so far", undecided: "Undecided so far", fail: "Fails" },
  },

  probe: {
    title: (number: number, count: number) => `Target ${number} of ${count}`,
    advice: "Centre the probe on the cross that the panel shows, and leave it there.",
    placed: "Probe placed",
  },

  classes: { minor: "Minor", major: "Major", critical: "Critical" },

  measurements: {
    title: "Measurements",
    groups: { attention: "Need attention", skipped: "Not measured", fine: "Measured" },
    noValue: "–",
    houseLimit: "house limit",
    offCondition: "Outside the test conditions: no fault of the unit",
    atLeast: (low: string) => `≥ ${low}`,
    atMost: (high: string) => `≤ ${high}`,
    between: (low: string, high: string) => `${low} to ${high}`,
    verdicts: {
      pass: "Within its limit",
      fail: "Out of its limit",
      off_condition: "Off condition",
      recorded: "Recorded",
      missing: "Missing",
      not_measured: "Not measured",
    },
  },

  entry: {
    title: "Values to enter",
    due: (count: number) => (count === 1 ? "Enter 1 value" : `Enter ${count} values`),
    given: (count: number, total: number) => `Values: ${count} of ${total} entered`,
    required: "required",
    noLimit: "No limit",
    wouldBeUndecided: (count: number) =>
      count === 1
        ? "1 required value is empty. Without it the unit is undecided."
        : `${count} required values are empty. Without them the unit is undecided.`,
    erase: "Erase",
    clear: "Clear",
    save: "Save",
  },

  checklist: {
    title: "Checklist",
    hint: (count: number) =>
      count === 1
        ? "The item is fine until you tap it."
        : `All ${count} items are fine until you tap them.`,
    found: "Found. Tap to take back",
    withForm: (title: string) => `${title}…`,
    recorded: (count: number) => `${count} recorded`,
  },

  steps: {
    label: "Steps",
    back: "Back",
    next: (title: string) => `Next: ${title}`,
    finish: "Finish",
    finishUndecided: "Finish as undecided",
    finishNow: "Finish now",
    resting: "The unit was left alone, so it is switched off. Nothing is lost.",
    wake: "Switch on again",
    key: "Space",
  },

  findings: {
    title: "Findings",
    none: "None recorded.",
    hint: "Tap the map where you see a flaw.",
    add: "Add finding",
    undo: "Undo",
    record: "Record",
    kind: "Kind",
    otherKind: "Other…",
    fields: {
      column: "Column",
      row: "Row",
      color: "Colour",
      x_mm: "x, mm",
      y_mm: "y, mm",
      length_mm: "Length, mm",
      width_mm: "Width, mm",
      depth_mm: "Depth, mm",
      zone: "Zone",
      call: "Your call",
      note: "Note",
    },
    colors: { r: "Red", g: "Green", b: "Blue" },
    zones: { A: "A", B: "B", C: "C" },
    calls: { accept: "Accept", reject: "Reject" },
    pixel: (column: number, row: number) => `Column ${column}, row ${row}`,
    place: (x: string, y: string) => `At ${x}, ${y} mm`,
    size: (lengths: string[]) => `${lengths.join(" × ")} mm`,
    zone: (zone: string) => `Zone ${zone}`,
  },

  map: {
    label: "Map of the panel",
    magnifier: "Magnifier",
    magnifierHint: "Tap the exact place",
  },

  simulator: {
    badge: "Simulated bench: no real panel",
    units: "Simulated units",
    hint: "Pick a simulated unit, or type any other serial for a good one.",
    noUnits: "Type any serial for a good simulated unit.",
  },
};
