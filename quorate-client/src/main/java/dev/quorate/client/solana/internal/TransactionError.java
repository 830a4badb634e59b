package dev.quorate.client.solana.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Why Solana's runtime did not run a transaction to its end.
 *
 * @param name the runtime's name for it, such as "AccountNotFound"; an instruction's own error is
 *     named as that, or by its number
 * @param instruction the index of the instruction that failed, or -1
 * @param quoted what the node said, safe to show
 */
public record TransactionError(String name, int instruction, String quoted) {
  private static final Map<String, String> OF_TRANSACTION =
      Map.of(
          "AccountNotFound", "the paying address holds no SOL, so it cannot pay the fee",
          "InsufficientFundsForFee", "there is too little SOL for the fee",
          "InsufficientFundsForRent",
              "an address would be left with less SOL than Solana's minimum balance",
          "ProgramAccountNotFound", "it calls a program that is not on this network",
          "InvalidProgramForExecution", "it calls an address that is not a program",
          "BlockhashNotFound", "its blockhash or durable nonce is not a current one",
          "AlreadyProcessed", "this very transaction has been made already");

  private static final Map<String, String> OF_TOKEN_PROGRAMS =
      Map.of(
          "1", "there is too little of the token to send",
          "3", "a token account is for another mint",
          "4", "a token account has another owner",
          "17", "a token account is frozen",
          "18", "the decimals are not the mint's",
          "32", "the token's transfer fee is not the one that was approved",
          "36", "the payee's token account requires a memo",
          "InvalidAccountData", "a token account or the mint does not exist",
          "IncorrectProgramId", "a token account or the mint does not exist in this token program");

  private static final Map<SolanaAddress, Map<String, String>> OF_PROGRAM =
      Map.of(
          Transfer.SYSTEM_PROGRAM,
          Map.of("0", "that address is in use already", "1", "there is too little SOL to send"),
          NewTokenAccount.PROGRAM,
          Map.of("1", "there is too little SOL for the rent of a new token account"),
          TokenProgram.SPL_TOKEN.address(),
          OF_TOKEN_PROGRAMS,
          TokenProgram.TOKEN_2022.address(),
          OF_TOKEN_PROGRAMS);

  /** The error is a name, or an object with one member that is named so. */
  static TransactionError read(Value error, List<String> logs, UnaryOperator<String> quote) {
    JsonNode failed = error.json().path("InstructionError");
    JsonNode cause = failed.isArray() ? failed.path(1) : error.json();
    String name =
        cause.isObject()
            ? cause.properties().stream()
                .findFirst()
                .map(
                    only ->
                        only.getKey().equals("Custom") ? only.getValue().asText() : only.getKey())
                .orElse("")
            : cause.asText();
    // The runtime's own lines about calls and costs say nothing that the error does not.
    String lastWords =
        logs.stream()
            .filter(line -> !line.matches("Program \\w{32,44} .*|Program log: Instruction: .*"))
            .reduce((earlier, later) -> later)
            .map(line -> ", " + line)
            .orElse("");
    return new TransactionError(
        name, failed.path(0).asInt(-1), quote.apply(Json.compact(error.json()) + lastWords));
  }

  public boolean is(String transactionError) {
    return instruction < 0 && name.equals(transactionError);
  }

  /** For the transaction that has these instructions. */
  public String inWords(List<Instruction> instructions) {
    String said = "the node says: " + quoted;
    if (instruction < 0 || instruction >= instructions.size()) {
      return OF_TRANSACTION.containsKey(name) ? OF_TRANSACTION.get(name) + " (" + said + ")" : said;
    }
    String why =
        OF_PROGRAM
            .getOrDefault(instructions.get(instruction).program(), Map.of())
            .getOrDefault(name, "its program refuses it");
    return "at step %d, %s (%s)".formatted(instruction + 1, why, said);
  }
}
