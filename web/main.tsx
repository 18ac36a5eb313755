import { render } from "preact";
import "./style/theme.css";
import "./style/base.css";
import "./style/controls.css";
import { App } from "./App";
import { Gate } from "./access/Gate";
import { text } from "./messages";
import { buttonsGuard } from "./ui/buttons";

buttonsGuard();
document.documentElement.lang = text.locale;
render(
  <Gate>
    <App />
  </Gate>,
  document.body,
);
