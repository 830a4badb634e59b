// The step through which everything is signed: read, choose a key, one prompt.
import { type ComponentChildren, createContext } from "preact";
import { useContext, useEffect, useMemo, useRef, useState } from "preact/hooks";
import { AccountRequest, type Operation, type OperationResult } from "../../sdk/index.js";
import { Dialog, Failure, Form, Notice, Show } from "../parts.js";
import { toast } from "../toast.js";
import { offers } from "../visit.js";
import { announceChange, useAction, useLoad } from "../work.js";
import { ChainFields, contextIn } from "./chain-fields.js";
import { Contents } from "./contents.js";
import { accountsOf } from "./desk.js";
import { headlineOf } from "./headline.js";
import { numberOf } from "./proposals.js";
import { chosenMethod, SignWith } from "./sign-with.js";
import { Signed } from "./signed.js";
import { Simulation, simulate } from "./simulation.js";
import { chainToAskAbout, isForSolana, type Task } from "./task.js";
import { counted } from "./text.js";
import { Words } from "./words.js";

const Opening = createContext<(task: Task) => void>(() => {});

const LateFailure = createContext<(error: unknown) => void>(() => {});

/** The function that opens the dialog for a task. */
export const useSigning = () => useContext(Opening);

/** Holds the dialog above the pages, so that it outlives the card that opened it. */
export function SigningDialog({ children }: { children: ComponentChildren }) {
  const [task, setTask] = useState<Task>();
  const [late, setLate] = useState<unknown>();
  // A signature can arrive after its dialog was closed, and must not close the next one.
  const close = () => setTask((current) => (current === task ? undefined : current));
  return (
    <Opening.Provider value={setTask}>
      <LateFailure.Provider value={setLate}>
        {children}
        {task && (
          <Dialog title={task.title} onClose={close}>
            <Signing task={task} onDone={close} />
          </Dialog>
        )}
      </LateFailure.Provider>
      {late !== undefined && (
        <Dialog title="What you signed ended in an error" onClose={() => setLate(undefined)}>
          <Failure error={late} />
        </Dialog>
      )}
    </Opening.Provider>
  );
}

const requestFor = ({ scope }: Task, operation: Operation) =>
  AccountRequest.of(scope.account.name, operation, { policyId: scope.policyId });

async function consult(task: Task) {
  const { desk, scope, operation, simulated } = task;
  const simulates = simulated && isForSolana(simulated) && offers(desk.visit, "solana_rpc");
  const [warnings, simulation] = await Promise.all([
    accountsOf(desk.visit).warnings(requestFor(task, operation)),
    simulates ? simulate(desk.visit, scope.account, simulated) : undefined,
  ]);
  return { warnings, simulation };
}

/** A failure may say that a payment was made, so it is shown even after its dialog has closed. */
function useLateFailure(): (error: unknown) => never {
  const show = useContext(LateFailure);
  const gone = useRef(false);
  useEffect(
    () => () => {
      gone.current = true;
    },
    [],
  );
  return (error) => {
    if (gone.current) {
      show(error);
    }
    throw error;
  };
}

export function Signing(props: { task: Task; onDone(): void; onBack?(): void }) {
  const { task, onDone, onBack } = props;
  const { desk, scope, methods, optional, notes = [] } = task;
  const action = useAction();
  const lateFailure = useLateFailure();
  const [whole, setWhole] = useState(true);
  const [result, setResult] = useState<OperationResult>();
  const consulted = useLoad(() => consult(task), [], { refresh: false });
  const operation = optional && !whole ? optional.without : task.operation;
  const request = useMemo(() => requestFor(task, operation), [task, operation]);
  const chain =
    operation.type === "execute" ? chainToAskAbout(desk.visit, operation.payload) : undefined;
  const back = onBack && (
    <button type="button" onClick={onBack}>
      Back
    </button>
  );

  async function sign(values: FormData) {
    const context = contextIn(values, chain);
    const client = accountsOf(desk.visit);
    const signed = await (context ? request.withContext(context) : request).signedBy(
      chosenMethod(methods, values).prover,
      await client.account(request.account),
    );
    const sent = await client.send(signed).catch(lateFailure).finally(announceChange);
    if (sent.transaction?.not_executed !== undefined || isForCollection(task, sent)) {
      setResult(sent);
    } else {
      toast(news(task, sent));
      onDone();
    }
  }

  if (result) {
    return <Result task={task} result={result} />;
  }
  return (
    <>
      <Show of={consulted}>
        {({ warnings, simulation }) => (
          <Form action={action} submit="Sign" others={back} onSubmit={sign}>
            <Reading task={task} operation={operation} request={request} />
            {warnings.map((warning) => (
              <p key={warning} class="failure">
                Warning, from the server: {warning}
              </p>
            ))}
            {notes.length > 0 && (
              <section class="from-node" aria-label="Notes">
                <h3>
                  Notes <small class="quiet">From the server.</small>
                </h3>
                <Words lines={notes} />
              </section>
            )}
            {simulation && <Simulation account={scope.account} of={simulation} />}
            {chain && <ChainFields chain={chain} />}
            {optional && (
              <label class="choice">
                <input type="checkbox" checked={whole} onChange={() => setWhole(!whole)} />
                {optional.step}
              </label>
            )}
            <SignWith methods={methods} failed={action.error !== undefined} />
          </Form>
        )}
      </Show>
      {consulted.error !== undefined && back && <div class="buttons">{back}</div>}
    </>
  );
}

function Reading(props: { task: Task; operation: Operation; request: AccountRequest }) {
  const { task, operation, request } = props;
  const { account } = task.scope;
  const [heading = "", ...lines] = useMemo(() => request.inWordsFor(account), [request, account]);
  return (
    <section class="reading" aria-label="What you sign">
      {"payload" in operation ? (
        <>
          <h3 class="headline">{headlineOf(account, operation.payload)}</h3>
          <small class="quiet sentence">{heading}</small>
          <Contents desk={task.desk} account={account} payload={operation.payload} lines={lines} />
        </>
      ) : (
        <Words lines={[heading, ...lines]} />
      )}
      {task.remark && <Notice tone="waiting">{task.remark}</Notice>}
      <small class="quiet">
        This browser made the shaded text from the bytes that you sign. Your passkey or wallet shows
        only a digest.
      </small>
    </section>
  );
}

/** Whether the vault signed something that the server does not send, so that the person must. */
function isForCollection({ desk }: Task, { execution, transaction }: OperationResult): boolean {
  const payload = transaction?.payload;
  return Boolean(
    execution && payload && (!isForSolana(payload) || chainToAskAbout(desk.visit, payload)),
  );
}

function Result({ task, result }: { task: Task; result: OperationResult }) {
  const { transaction, execution } = result;
  return transaction && execution ? (
    <Signed visit={task.desk.visit} payload={transaction.payload} execution={execution} />
  ) : (
    <>
      <p role="status">
        Your approval counts, but the transaction has not run. Execute it once the cause is gone.
      </p>
      <p class="failure">From the server: {transaction?.not_executed}</p>
    </>
  );
}

function news({ scope }: Task, { transaction }: OperationResult): string {
  if (!transaction) {
    return "Done.";
  }
  const { index, status, approvals, payload } = transaction;
  const number = numberOf(scope, index);
  switch (status) {
    case "ACTIVE":
      return `${number} needs ${counted(scope.consensus.threshold - approvals.length, "more approval")}.`;
    case "EXECUTED":
      return isForSolana(payload)
        ? `${number} is executed. The history shows when it lands.`
        : `${number} is executed.`;
    default:
      return `${number} is ${status.toLowerCase()}.`;
  }
}
