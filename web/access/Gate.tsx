import { type ComponentChildren, Fragment } from "preact";
import { useEffect } from "preact/hooks";
import { text } from "../messages";
import { SignedOutStop } from "./SignedOutStop";
import { SignIn } from "./SignIn";
import { sessionCheck, useSession } from "./session";

/** Shows its children only to someone who is signed in. A unit under test lives in the daemon. */
export function Gate({ children }: { children: ComponentChildren }) {
  const session = useSession();
  useEffect(() => void sessionCheck(), []);

  if (!session) return <p class="splash">{text.connection.connecting}</p>;
  if (session.role === "public") {
    return (
      <div class="page">
        <SignIn />
        <SignedOutStop />
      </div>
    );
  }
  return <Fragment key={session.name}>{children}</Fragment>;
}
