export { english as text } from "./en";
