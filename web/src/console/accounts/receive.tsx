import { create } from "qrcode";
import type { Account } from "../../sdk/index.js";
import { Copyable } from "../approvals/copy.js";

/** In modules. A scanner needs this much white on every side. */
const QUIET_ZONE = 4;

export function Receive({ account }: { account: Account }) {
  return (
    <>
      <p>
        Send SOL or any Solana token to this address. Funds that are sent on another network do not
        arrive.
      </p>
      <QrCode text={account.vault_address} label={`QR code of the address of ${account.name}`} />
      <Copyable label="Deposit address" value={account.vault_address} rows={2} />
    </>
  );
}

function QrCode({ text, label }: { text: string; label: string }) {
  const { modules } = create(text);
  const places = Array.from({ length: modules.size }, (_, at) => at);
  const squares = places.flatMap((row) =>
    places
      .filter((column) => modules.get(row, column))
      .map((column) => `M${column} ${row}h1v1h-1z`),
  );
  const side = modules.size + 2 * QUIET_ZONE;
  return (
    <svg
      class="qr"
      role="img"
      aria-label={label}
      viewBox={`${-QUIET_ZONE} ${-QUIET_ZONE} ${side} ${side}`}
    >
      <path d={squares.join("")} />
    </svg>
  );
}
