// A person's roles and scopes, in words.
import type { Standing } from "../../sdk/index.js";

export const ACCOUNT_SCOPE = "vault:";

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

function roleInWords({ preset, roles }: Standing): string {
  const more = preset && roles.length > preset.roles.length ? " with further roles" : "";
  return capitalised(preset?.name ?? roles.join(", ")) + more;
}

export const scopeInWords = (scope: string) =>
  scope.startsWith(ACCOUNT_SCOPE)
    ? `account ${scope.slice(ACCOUNT_SCOPE.length)}`
    : scope.startsWith("token:")
      ? scope.replace(":", " ")
      : `market ${scope}`;

export function standingInWords(standing: Standing): string {
  const { scopes } = standing;
  const where = scopes.includes("*") ? "everything" : scopes.map(scopeInWords).join(", ");
  return where === "" ? roleInWords(standing) : `${roleInWords(standing)}, for ${where}`;
}
