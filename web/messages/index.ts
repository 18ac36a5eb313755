import { storageRead, storageWrite } from "../base/storage";
import { english } from "./en";
import { chinese } from "./zh";

const LANGUAGES = [english, chinese];

/** The one chosen here before, or else the first of the browser's that there are messages for. */
function languageFind() {
  const primary = (tag: string) => tag.toLowerCase().split("-")[0];
  for (const tag of [storageRead("language") ?? "", ...navigator.languages]) {
    const found = LANGUAGES.find(({ locale }) => primary(locale) === primary(tag));
    if (found) return found;
  }
  return english;
}

export const text = languageFind();

export const otherLanguage = text === english ? chinese : english;

/** The words are read once, when the page loads. */
export function languageSwitch() {
  storageWrite("language", otherLanguage.locale);
  location.reload();
}
