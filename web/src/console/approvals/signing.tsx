import { useState } from "preact/hooks";
import {
  AccountRequest,
  type Execution,
  type Operation,
  type Payload,
  type RequestOptions,
} from "../../sdk/index.js";
import { Dialog, Field, Form, Show } from "../parts.js";
import { offers, type Visit } from "../visit.js";
import { useAction, useLoad } from "../work.js";
import { accountsOf, type Scope } from "./desk.js";
import type { Method } from "./methods.js";
import { chosenMethod, SignWith } from "./sign-with.js";
import { Signed } from "./signed.js";
import { typed } from "./text.js";
import { Words } from "./words.js";

/** Operations to sign in turn. They are fixed here, so no refresh can change what was read. */
export interface Task {
  readonly title: string;
  readonly scope: Scope;
  readonly operations: readonly Operation[];
  readonly methods: readonly Method[];
  onDone?(): void;
}

/** The dialog through which everything is signed, and the function that opens it. */
export function useSigning(visit: Visit, onChange: () => void) {
  const [task, setTask] = useState<Task>();
  // A signature can arrive after its dialog was closed, and must not close the next one.
  const close = () => setTask((current) => (current === task ? undefined : current));
  const dialog = task && <Signing visit={visit} task={task} onChange={onChange} onClose={close} />;
  return [dialog, setTask] as const;
}

function Signing({
  visit,
  task,
  onChange,
  onClose,
}: {
  visit: Visit;
  task: Task;
  onChange(): void;
  onClose(): void;
}) {
  const { scope, operations, methods } = task;
  const action = useAction();
  const [sent, setSent] = useState(0);
  const [execution, setExecution] = useState<Execution>();
  const requests = operations.map((operation) =>
    AccountRequest.of(scope.account.name, operation, { policyId: scope.policyId }),
  );
  const warnings = useLoad(
    async () =>
      (await Promise.all(requests.map((each) => accountsOf(visit).warnings(each)))).flat(),
    [task.title],
    { refresh: false },
  );
  const [first] = operations;
  const executed = first?.type === "execute" ? first.payload : undefined;
  const chain = chainToAskAbout(visit, executed);

  async function sign(values: FormData) {
    const method = chosenMethod(methods, values);
    const context = contextIn(values, chain);
    // After a declined prompt, trying again goes on from the step that it stopped at.
    for (const request of requests.slice(sent)) {
      const result = await accountsOf(visit)
        .signAndSend(context ? request.withContext(context) : request, [method.prover])
        .finally(onChange);
      setSent((count) => count + 1);
      if (result.execution) {
        setExecution(result.execution);
        return;
      }
    }
    task.onDone?.();
    onClose();
  }

  return (
    <Dialog title={task.title} onClose={onClose}>
      {executed && execution ? (
        <Signed visit={visit} payload={executed} execution={execution} />
      ) : (
        <Show of={warnings}>
          {(said) => (
            <Form action={action} submit="Sign" onSubmit={sign}>
              <p class="quiet">
                Read this first: a passkey or a wallet shows only a digest, which this browser
                computes from what is below.
                {requests.length > 1 &&
                  ` It takes ${requests.length} signatures${sent > 0 ? `, and you have made ${sent}` : ""}.`}
              </p>
              {requests.map((request, at) => (
                <Words key={at} lines={request.inWordsFor(scope.account)} />
              ))}
              {said.map((warning) => (
                <p key={warning} class="failure">
                  Warning, from the server: {warning}
                </p>
              ))}
              {chain && <ChainFields chain={chain} />}
              <SignWith methods={methods} failed={action.error !== undefined} />
            </Form>
          )}
        </Show>
      )}
    </Dialog>
  );
}

type Chain = "solana" | "near";

function chainToAskAbout(visit: Visit, payload: Payload | undefined): Chain | undefined {
  const kind = payload?.kind;
  return kind === "near" || (kind === "solana" && !offers(visit, "solana_rpc")) ? kind : undefined;
}

function contextIn(values: FormData, chain: Chain | undefined): RequestOptions["context"] {
  const hash = typed(values, "hash");
  return chain === "near"
    ? { block_hash: hash, nonce: typed(values, "nonce") }
    : chain && { recent_blockhash: hash };
}

function ChainFields({ chain }: { chain: Chain }) {
  return (
    <>
      <Field
        label="Recent blockhash"
        hint="In Base58. The vault signs once: if this expires before you send the transaction, propose again."
      >
        <input
          name="hash"
          required
          pattern="\s*[1-9A-HJ-NP-Za-km-z]{32,44}\s*"
          autocomplete="off"
        />
      </Field>
      {chain === "near" && (
        <Field label="Nonce" hint="The access key's nonce, plus 1.">
          <input name="nonce" required inputMode="numeric" pattern="\d+" autocomplete="off" />
        </Field>
      )}
    </>
  );
}
