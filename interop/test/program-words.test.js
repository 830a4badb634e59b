// What voters read, in Java and in TypeScript, of instructions that Solana's own clients build.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { after, before, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { ed25519 } from "@noble/curves/ed25519.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { hex } from "@scure/base";
import { createNoopSigner, isSignerRole, isWritableRole } from "@solana/kit";
import * as budget from "@solana-program/compute-budget";
import * as memo from "@solana-program/memo";
import * as token from "@solana-program/token";
import * as token2022 from "@solana-program/token-2022";
import { getAddress } from "viem";
import { sha256 } from "./support/bytes.js";
import { A, instructionsOf, MINT, TAKER } from "./support/program-instructions.js";
import { startDevServer } from "./support/quorate.js";
import { JAVA, NEEDS_JAVA } from "./support/tools.js";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const USDC = "EPjFWdd5AufqSSqeM2qN1xzybapC8G4wEGGkZwyTDt1v";
const COSTS_AND_ADVICE = /^(Network fee|Rent|Not in the address book):/;
const MUTANTS = 600;

describe("the words for Solana's programs", NEEDS_JAVA, () => {
  let server, sdk, account, vault, signer, clients;

  before(async () => {
    server = await startDevServer();
    sdk = await import("../../web/dist/browser/quorate.js");
    const admin = (await readFile(server.file("data/admin.token"), "utf8")).trim();
    account = await new sdk.AccountClient({ serverUrl: server.url, token: admin }).create({
      name: "words",
      signers: [{ type: "NATIVE", public_key: hex.encode(ed25519.getPublicKey(sha256("signer"))) }],
      threshold: 1,
    });
    vault = account.vault_address;
    signer = createNoopSigner(vault);
    clients = instructionsOf(vault);
  });

  after(() => server?.stop());

  const payloadOf = (instructions) =>
    sdk.Payload.of({
      solana: instructions.map(({ programAddress, accounts = [], data }) => ({
        instruction: {
          program: programAddress,
          accounts: accounts.map(({ address, role }) => ({
            address,
            signer: isSignerRole(role),
            writable: isWritableRole(role),
          })),
          data: Uint8Array.from(data),
        },
      })),
    });

  /** The voter's lines for each transaction, once both languages have given the same. */
  async function read(transactions) {
    const payloads = transactions.map(payloadOf);
    const input = JSON.stringify({ account: await server.call("/v1/accounts/words"), payloads });
    const libraries = path("../../quorate-cli/target/lib/*");
    const java = JSON.parse(
      execFileSync(
        JAVA,
        ["-XX:TieredStopAtLevel=1", "-cp", libraries, path("support/WordsDriver.java")],
        { input, maxBuffer: 2 ** 26 },
      ),
    );
    return payloads.map((payload, at) => {
      const ours = {
        voter: payload.inWordsFor(account),
        alone: payload.inWords(),
        payments: payload.paymentsFor(account).length,
        onlyPays: payload.onlyPays(account),
      };
      assert.deepEqual(java[at], ours);
      return ours.voter;
    });
  }

  const everyRow = () =>
    clients.flatMap(({ client, rows }) =>
      rows.map(([name, input, ...lines]) => ({
        lines,
        instruction: client[`get${name}Instruction`](input),
      })),
    );

  it("name the amounts and parties that each builder was given", async () => {
    const rows = everyRow();
    const words = await read(rows.map(({ instruction }) => [instruction]));
    assert.deepEqual(
      words.map((lines) => lines.filter((line) => !COSTS_AND_ADVICE.test(line))),
      rows.map(({ lines }) => lines),
    );
  });

  it("are tried for every builder but those of Token-2022's extensions", () => {
    const elsewhere = ["CreateAssociatedToken", "CreateAssociatedTokenIdempotent", "Batch"];
    for (const { client, rows } of clients.filter(({ client }) => client !== token2022)) {
      const tried = [...rows.map(([name]) => name), ...elsewhere];
      const builders = Object.keys(client).flatMap(
        (name) => /^get(\w+)InstructionDataEncoder$/.exec(name)?.[1] ?? [],
      );
      assert.ok(builders.length > 0);
      assert.deepEqual(
        builders.filter((name) => !tried.includes(name)),
        [],
      );
    }
  });

  it("give a name of its own to each of Token-2022's other instructions", async () => {
    const decoded = clients.find(({ client }) => client === token2022).rows.map(([name]) => name);
    const exported = { ...token2022 };
    const others = Object.keys(exported)
      .flatMap((name) => /^get(\w+)InstructionDataDecoder$/.exec(name)?.[1] ?? [])
      .filter((name) => !decoded.includes(name) && !name.startsWith("CreateAssociatedToken"));
    // An extension's instructions have a second tag, in a field that only their decoder names.
    const tagsOf = (name) => {
      const fields = exported[`get${name}InstructionDataDecoder`]().decode(new Uint8Array(513));
      return Object.keys(fields)
        .filter((field) => /discriminator$/i.test(field))
        .flatMap((field) => [
          ...exported[`get${name}${field[0].toUpperCase()}${field.slice(1)}Bytes`](),
        ]);
    };
    const programAddress = token2022.TOKEN_2022_PROGRAM_ADDRESS;
    const words = await read(others.map((name) => [{ programAddress, data: tagsOf(name) }]));
    const names = words.map(([line]) => /^NOT UNDERSTOOD: call (\S+) of program/.exec(line)?.[1]);
    assert.ok(names.length > 50 && !names.includes(undefined));
    assert.equal(new Set(names).size, names.length);
  });

  it("make one line of a whole payment, in either token program", async () => {
    const payment = async (client, tokenProgram, mint, create) => {
      const [[source], [ata]] = await Promise.all(
        [vault, TAKER].map((owner) => client.findAssociatedTokenPda({ owner, mint, tokenProgram })),
      );
      return [
        budget.getRequestHeapFrameInstruction({ bytes: 65_536 }),
        budget.getSetLoadedAccountsDataSizeLimitInstruction({ accountDataSizeLimit: 65_536 }),
        budget.getSetComputeUnitLimitInstruction({ units: 50_000 }),
        budget.getSetComputeUnitPriceInstruction({ microLamports: 20_000 }),
        create({ payer: signer, ata, owner: TAKER, mint }),
        memo.getAddMemoInstruction({ memo: "Invoice 7" }),
        client.getTransferCheckedInstruction({
          source,
          mint,
          destination: ata,
          authority: signer,
          amount: 12_500_000,
          decimals: 6,
        }),
      ];
    };
    const expected = (what, rent) => [
      `Pay 12.5 ${what} to ${TAKER}, with the memo "Invoice 7"`,
      "Network fee: up to 0.000006 SOL, of which 0.000001 SOL is a priority fee",
      `Rent: up to ${rent} SOL, for token accounts that do not exist yet`,
      `Not in the address book: ${TAKER}`,
    ];
    const signed = (programAddress) => [
      memo.getAddMemoInstruction({ memo: "a", signers: [signer] }, { programAddress }),
    ];

    const [plain, extended, ...memos] = await read([
      await payment(
        token,
        token.TOKEN_PROGRAM_ADDRESS,
        USDC,
        token.getCreateAssociatedTokenInstruction,
      ),
      await payment(
        token2022,
        token2022.TOKEN_2022_PROGRAM_ADDRESS,
        MINT,
        token2022.getCreateAssociatedTokenIdempotentInstruction,
      ),
      ...memo.SUPPORTED_MEMO_PROGRAM_ADDRESSES.map(signed),
    ]);

    assert.deepEqual(plain, expected("USDC", "0.00203928"));
    assert.deepEqual(extended, expected(`of token ${MINT}`, "0.00267264"));
    const bySigner = `Add the memo "a", signed by the vault (${vault})`;
    assert.deepEqual(
      memos.map(([line]) => line),
      ['Add the memo "a"', bySigner, bySigner],
    );
  });

  it("are the same in both languages when those instructions are damaged", async () => {
    const instructions = everyRow().map(({ instruction }) => instruction);
    const mutants = Array.from({ length: MUTANTS }, (_, number) =>
      [0, 1].map((at) => damaged(instructions, sha256(`mutant ${number} ${at}`), vault)),
    );
    const lines = (await read(mutants)).flat();
    const unread = lines.filter((line) => line.startsWith("NOT UNDERSTOOD: call")).length;
    assert.ok(unread > MUTANTS / 10 && unread < MUTANTS, `${unread} were not understood`);
  });

  it("print Ethereum addresses as viem does", () => {
    for (const label of "abcdefgh") {
      const public_key = hex.encode(secp256k1.getPublicKey(sha256(label), false).subarray(1));
      const key = { type: "SECP256K1", public_key };
      assert.equal(sdk.printedKey(key), getAddress(sdk.ethereumAddress(key)));
    }
  });
});

/** One of the instructions with one thing changed, as `dice` decides. */
function damaged(instructions, dice, vault) {
  const [which, how, where, what, other] = dice;
  const original = instructions[which % instructions.length];
  const [data, accounts] = [[...original.data], [...(original.accounts ?? [])]];
  const stranger = { address: [vault, A, USDC][what % 3], role: what % 4 };
  const changes = [
    () => data.splice(where % data.length, 1, what),
    () => data.splice(0, 1, what % 48),
    () => data.splice(where % data.length),
    () => data.push(what),
    () => accounts.splice(where % (accounts.length + 1), 0, stranger),
    () => accounts.splice(where % (accounts.length + 1), 1, stranger),
    () => accounts.splice(where % (accounts.length + 1), 1),
    () =>
      accounts.splice(0, Infinity, ...(instructions[other % instructions.length].accounts ?? [])),
  ];
  changes[how % changes.length]();
  return { programAddress: original.programAddress, data, accounts };
}
