import type { ComponentChildren } from "preact";
import { type AtAccount, ownScope } from "../approvals/desk.js";
import { mayPropose } from "../approvals/moves.js";
import type { FormProps } from "../approvals/proposing.js";
import { Opener, type OpenerProps } from "../parts.js";

/** A button that opens a form to change the account, for those who may propose a change. */
export function Change({
  desk,
  account,
  children,
  ...button
}: AtAccount & OpenerProps & { children(form: FormProps): ComponentChildren }) {
  return mayPropose(desk, ownScope(account)) ? (
    <Opener small {...button}>
      {(close) => children({ desk, account, close })}
    </Opener>
  ) : null;
}
