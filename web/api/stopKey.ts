// What lets this browser stop the run that it last saw, even once its session has ended.
import { storageRead, storageWrite } from "../base/storage";

const NAME = "stop-key";
let own: string | null = null; // for a kiosk that forbids storage

export const stopKey = () => storageRead(NAME) ?? own;

export function stopKeyKeep(key: string | null) {
  own = key;
  storageWrite(NAME, key);
}
