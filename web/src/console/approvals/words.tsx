import { isWarning } from "../../sdk/index.js";
import { Icon } from "../icons.js";
import { asSentence } from "../parts.js";

const toneOf = (line: string) =>
  isWarning(line) ? "warning" : line.startsWith("Not in the address book") ? "caution" : undefined;

/**
 * The SDK's lines, whole, and never in a box that scrolls, where a warning could be out of sight.
 * Addresses are set apart, so that they are easier to compare.
 */
export function Words({ lines }: { lines: readonly string[] }) {
  return (
    <ul class="words">
      {lines.map((line, at) => (
        <li key={at} class={toneOf(line)}>
          {isWarning(line) && <Icon name="warning" />}
          <p>
            {asSentence(line)
              .split(/(\w{32,})/)
              .map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}
          </p>
        </li>
      ))}
    </ul>
  );
}
