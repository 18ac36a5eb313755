import { render } from "preact";
import "./style/theme.css";
import "./style/base.css";
import "./style/controls.css";
import { text } from "./messages";
import { OperatorPage } from "./operator/OperatorPage";

// A pressed button must not keep the focus, or the Enter that ends a scan would press it again.
document.addEventListener("mousedown", (event) => {
  if ((event.target as Element).closest("button")) event.preventDefault();
});

document.documentElement.lang = text.locale;
render(<OperatorPage />, document.body);
