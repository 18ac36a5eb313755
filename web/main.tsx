import { render } from "preact";
import "./style/theme.css";
import "./style/base.css";
import "./style/controls.css";
import { text } from "./messages";
import { OperatorPage } from "./operator/OperatorPage";
import { buttonsGuard } from "./ui/buttons";

buttonsGuard();
document.documentElement.lang = text.locale;
render(<OperatorPage />, document.body);
