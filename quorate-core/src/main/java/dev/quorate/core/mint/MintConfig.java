package dev.quorate.core.mint;

import dev.quorate.core.U64;
import dev.quorate.core.quorum.Quorum;

/** Who may mint a token, and how much. */
public record MintConfig(U64 tokenId, Quorum signerSet, U64 mintLimit) {}
