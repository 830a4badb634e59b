paths:
  /v1/sign:
    post:
      operationId: sign
      summary: Binds a sequence to the message for ever, then signs it.
      x-roles: [signer]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/SignRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/SignResult'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/keys:
    get:
      operationId: key.list
      summary: The unrevoked keys that this agent holds.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/KeyList'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/signer-sets:
    get:
      operationId: set.list
      summary: Every signer set.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/SignerSetList'}}}
        default: {$ref: '#/components/responses/Refused'}
    post:
      operationId: set.create
      summary: Registers a signer set.
      x-roles: [authority]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/SignerSetDefinition'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/SignerSet'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/signer-sets/{signer_set_id}:
    get:
      operationId: set.get
      summary: A signer set as it stands now.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/SignerSetId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/SignerSet'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/signer-sets/{signer_set_id}/amendment:
    post:
      operationId: set.amend
      summary: Schedules an additive rotation.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/SignerSetId'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/Amendment'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/SignerSet'}}}
        default: {$ref: '#/components/responses/Refused'}
    delete:
      operationId: set.cancel_amendment
      summary: Withdraws a pending change.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/SignerSetId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/SignerSet'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/signer-sets/{signer_set_id}/deprecate:
    post:
      operationId: set.deprecate
      summary: Ends a set that no market uses.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/SignerSetId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/SignerSet'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/signer-sets/{signer_set_id}/emergency-rotation:
    post:
      operationId: set.emergency_rotate
      summary: Voids the set, revokes its keys and moves its paused markets at once.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/SignerSetId'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/EmergencyRotation'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/SignerSet'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/signer-sets/{signer_set_id}/sequences:
    get:
      operationId: set.sequences
      summary: Where a scope of sequences stands.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/SignerSetId'
        - {name: market_id, in: query, schema: {$ref: '#/components/schemas/MarketId'}}
        - {name: epoch_id, in: query, schema: {$ref: '#/components/schemas/U64'}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Sequences'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/signer-sets/{signer_set_id}/floor:
    post:
      operationId: set.raise_floor
      summary: Spends every sequence up to the floor. It never moves back.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/SignerSetId'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/Floor'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Sequences'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets:
    get:
      operationId: market.list
      summary: Every market.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/MarketList'}}}
        default: {$ref: '#/components/responses/Refused'}
    post:
      operationId: market.create
      summary: Creates a market in DRAFT.
      x-roles: [authority]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/MarketDefinition'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Market'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}:
    get:
      operationId: market.get
      summary: A market as it stands now, with the ledger's time.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/MarketId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Market'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/rules:
    post:
      operationId: market.set_rules
      summary: Changes the rules that are given.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/MarketId'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/RuleChanges'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Market'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/rotation:
    post:
      operationId: market.rotate
      summary: Schedules a move to another signer set.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/MarketId'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/RotationRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Market'}}}
        default: {$ref: '#/components/responses/Refused'}
    delete:
      operationId: market.cancel_rotation
      summary: Withdraws a rotation that is not yet active.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/MarketId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Market'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/activate:
    post:
      operationId: market.activate
      summary: DRAFT to ACTIVE.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/MarketId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Market'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/pause:
    post:
      operationId: market.pause
      summary: ACTIVE to PAUSED.
      x-roles: [guardian]
      parameters:
        - $ref: '#/components/parameters/MarketId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Market'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/resume:
    post:
      operationId: market.resume
      summary: PAUSED to ACTIVE.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/MarketId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Market'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/deprecate:
    post:
      operationId: market.deprecate
      summary: ACTIVE or PAUSED to DEPRECATED.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/MarketId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Market'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/archive:
    post:
      operationId: market.archive
      summary: DEPRECATED to ARCHIVED.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/MarketId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Market'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/epochs:
    get:
      operationId: epoch.list
      summary: Epochs, newest first.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/MarketId'
        - {name: up_to, in: query, schema: {$ref: '#/components/schemas/U64'}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 20}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/EpochList'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/epochs/{epoch_id}:
    get:
      operationId: epoch.get
      summary: An epoch with its commitments and reveals.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/MarketId'
        - $ref: '#/components/parameters/EpochId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Epoch'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/epochs/{epoch_id}/open:
    post:
      operationId: epoch.open
      summary: Opens an epoch ahead of its first commit.
      x-roles: [authority]
      parameters:
        - $ref: '#/components/parameters/MarketId'
        - $ref: '#/components/parameters/EpochId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Epoch'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/epochs/{epoch_id}/commit:
    post:
      operationId: epoch.commit
      summary: Stores a salted hash of an update.
      x-roles: [submitter]
      parameters:
        - $ref: '#/components/parameters/MarketId'
        - $ref: '#/components/parameters/EpochId'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/CommitRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Epoch'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/epochs/{epoch_id}/reveal:
    post:
      operationId: epoch.reveal
      summary: Checks a committed update and consumes its sequence.
      x-roles: [submitter]
      parameters:
        - $ref: '#/components/parameters/MarketId'
        - $ref: '#/components/parameters/EpochId'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/RevealRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Epoch'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/markets/{market_id}/epochs/{epoch_id}/finalize:
    post:
      operationId: epoch.finalize
      summary: Fixes the epoch's result. Without open_finalize, only the authority may.
      x-roles: [authority, submitter, reader]
      parameters:
        - $ref: '#/components/parameters/MarketId'
        - $ref: '#/components/parameters/EpochId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Epoch'}}}
        default: {$ref: '#/components/responses/Refused'}
components:
  parameters:
    SignerSetId: {name: signer_set_id, in: path, required: true, schema: {$ref: '#/components/schemas/SignerSetId'}}
    MarketId: {name: market_id, in: path, required: true, schema: {$ref: '#/components/schemas/MarketId'}}
    EpochId: {name: epoch_id, in: path, required: true, schema: {$ref: '#/components/schemas/U64'}}
  schemas:
    MarketId: {type: string, pattern: '^[A-Z0-9_]{1,64}$'}
    SignerSetId: {type: integer, minimum: 1, maximum: 4294967295}
    BundleHex: {type: string, description: The binary bundle in hex.}
    SignRequest:
      description: Without a sequence, the agent reserves the next one or repeats its reservation.
      type: object
      additionalProperties: false
      required: [market_id, epoch_id, bundle_hash, signer_set_id]
      properties:
        market_id: {$ref: '#/components/schemas/MarketId'}
        epoch_id: {$ref: '#/components/schemas/U64Input'}
        bundle_hash: {$ref: '#/components/schemas/Hex32Input'}
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        sequence: {$ref: '#/components/schemas/U64Input'}
        pubkey: {$ref: '#/components/schemas/Hex32Input'}
    Approval:
      type: object
      required: [pubkey, sig]
      properties:
        pubkey: {$ref: '#/components/schemas/Hex32'}
        sig: {$ref: '#/components/schemas/Hex64'}
    SignResult:
      description: The signatures are sorted by key; pubkey and sig repeat the one at index 0.
      type: object
      required: [pubkey, sig, sig_scheme, signer_set_id, sequence, signatures]
      properties:
        pubkey: {$ref: '#/components/schemas/Hex32'}
        sig: {$ref: '#/components/schemas/Hex64'}
        sig_scheme: {const: 0}
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        sequence: {$ref: '#/components/schemas/U64'}
        signatures: {type: array, items: {$ref: '#/components/schemas/Approval'}}
    KeyList:
      type: object
      required: [pubkeys]
      properties:
        pubkeys: {type: array, items: {$ref: '#/components/schemas/Hex32'}}
    SignerSetDefinition:
      type: object
      additionalProperties: false
      required: [signer_set_id, pubkeys, min_signatures]
      properties:
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        pubkeys: {type: array, items: {$ref: '#/components/schemas/Hex32Input'}}
        min_signatures: {type: integer, minimum: 0}
        sig_scheme: {const: 0}
        sequence_policy: {enum: [GLOBAL, PER_MARKET, PER_EPOCH]}
        replay_strategy: {enum: [MONOTONIC, WINDOW, KEYED]}
        replay_window: {type: integer, minimum: 0}
    SignerSet:
      type: object
      required: [signer_set_id, pubkeys, min_signatures, sig_scheme, sequence_policy, replay_strategy, replay_window, status, compromised, revoked_pubkeys]
      properties:
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        pubkeys: {type: array, items: {$ref: '#/components/schemas/Hex32'}}
        min_signatures: {type: integer, minimum: 0}
        sig_scheme: {const: 0}
        sequence_policy: {enum: [GLOBAL, PER_MARKET, PER_EPOCH]}
        replay_strategy: {enum: [MONOTONIC, WINDOW, KEYED]}
        replay_window: {type: integer, minimum: 0}
        status: {enum: [ACTIVE, DEPRECATED]}
        compromised: {type: boolean}
        revoked_pubkeys: {type: array, items: {$ref: '#/components/schemas/Hex32'}}
        pending_change: {$ref: '#/components/schemas/PendingChange'}
    PendingChange:
      type: object
      required: [pubkeys, min_signatures, effective_at_ms]
      properties:
        pubkeys: {type: array, items: {$ref: '#/components/schemas/Hex32'}}
        min_signatures: {type: integer, minimum: 0}
        effective_at_ms: {$ref: '#/components/schemas/U64'}
    SignerSetList:
      type: object
      required: [signer_sets]
      properties:
        signer_sets: {type: array, items: {$ref: '#/components/schemas/SignerSet'}}
    Amendment:
      description: It takes effect after delay_ms or the server's timelock, whichever is longer.
      type: object
      additionalProperties: false
      required: [min_signatures]
      properties:
        add_pubkeys: {type: array, items: {$ref: '#/components/schemas/Hex32Input'}}
        min_signatures: {type: integer, minimum: 0}
        delay_ms: {$ref: '#/components/schemas/U64Input'}
    EmergencyRotation:
      type: object
      additionalProperties: false
      required: [replacement_id]
      properties:
        replacement_id: {$ref: '#/components/schemas/SignerSetId'}
    Floor:
      description: Without a market, the floor holds in every scope of the set.
      type: object
      additionalProperties: false
      required: [floor]
      properties:
        floor: {$ref: '#/components/schemas/U64Input'}
        market_id: {$ref: '#/components/schemas/MarketId'}
        epoch_id: {$ref: '#/components/schemas/U64Input'}
    SequenceMarks:
      type: object
      required: [floor, highest]
      properties:
        floor: {$ref: '#/components/schemas/U64'}
        highest: {$ref: '#/components/schemas/U64'}
    Sequences:
      description: The agent allocates; the ledger accepts.
      type: object
      required: [signer_set_id, scope, allocated, accepted]
      properties:
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        scope: {type: string}
        allocated: {$ref: '#/components/schemas/SequenceMarks'}
        accepted: {$ref: '#/components/schemas/SequenceMarks'}
    MarketRules:
      type: object
      required: [future_skew_ms, max_commit_staleness_ms, max_reveal_delay_ms, finalization_delay_ms, max_reveal_bytes, max_items, allow_overwrite, open_finalize]
      properties:
        future_skew_ms: {$ref: '#/components/schemas/U64'}
        max_commit_staleness_ms: {$ref: '#/components/schemas/U64'}
        max_reveal_delay_ms: {$ref: '#/components/schemas/U64'}
        finalization_delay_ms: {$ref: '#/components/schemas/U64'}
        max_reveal_bytes: {type: integer, minimum: 0}
        max_items: {type: integer, minimum: 0}
        allow_overwrite: {type: boolean}
        open_finalize: {type: boolean}
    RuleChanges:
      type: object
      additionalProperties: false
      properties:
        future_skew_ms: {$ref: '#/components/schemas/U64Input'}
        max_commit_staleness_ms: {$ref: '#/components/schemas/U64Input'}
        max_reveal_delay_ms: {$ref: '#/components/schemas/U64Input'}
        finalization_delay_ms: {$ref: '#/components/schemas/U64Input'}
        max_reveal_bytes: {type: integer, minimum: 0}
        max_items: {type: integer, minimum: 0}
        allow_overwrite: {type: boolean}
        open_finalize: {type: boolean}
    MarketDefinition:
      description: The id is trimmed and upper-cased.
      type: object
      additionalProperties: false
      required: [market_id, signer_set_id, epoch_window_ms]
      properties:
        market_id: {type: string}
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        epoch_window_ms: {$ref: '#/components/schemas/U64Input'}
        rules: {$ref: '#/components/schemas/RuleChanges'}
    Market:
      type: object
      required: [market_id, status, signer_set_id, epoch_window_ms, rules]
      properties:
        market_id: {$ref: '#/components/schemas/MarketId'}
        status: {enum: [DRAFT, ACTIVE, PAUSED, DEPRECATED, ARCHIVED]}
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        epoch_window_ms: {$ref: '#/components/schemas/U64'}
        rules: {$ref: '#/components/schemas/MarketRules'}
        rotation: {$ref: '#/components/schemas/Rotation'}
        now_ms: {$ref: '#/components/schemas/U64'}
        current_epoch_id: {$ref: '#/components/schemas/U64'}
    MarketList:
      type: object
      required: [markets]
      properties:
        markets: {type: array, items: {$ref: '#/components/schemas/Market'}}
    Rotation:
      type: object
      required: [from_signer_set_id, to_signer_set_id, activates_at_ms, transition_ends_at_ms]
      properties:
        from_signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        to_signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        activates_at_ms: {$ref: '#/components/schemas/U64'}
        transition_ends_at_ms: {$ref: '#/components/schemas/U64'}
    RotationRequest:
      description: It activates after delay_ms or the server's timelock, whichever is longer.
      type: object
      additionalProperties: false
      required: [signer_set_id]
      properties:
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        delay_ms: {$ref: '#/components/schemas/U64Input'}
        transition_ms: {$ref: '#/components/schemas/U64Input'}
    CommitRequest:
      type: object
      additionalProperties: false
      required: [commit_hash, signer_set_id, sequence]
      properties:
        commit_hash: {$ref: '#/components/schemas/Hex32Input'}
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        sequence: {$ref: '#/components/schemas/U64Input'}
    RevealRequest:
      type: object
      additionalProperties: false
      required: [salt, bundle]
      properties:
        salt: {$ref: '#/components/schemas/Hex32Input'}
        bundle: {$ref: '#/components/schemas/BundleHex'}
    Reveal:
      type: object
      required: [bundle_hash, salt, bundle, revealed_at_ms]
      properties:
        bundle_hash: {$ref: '#/components/schemas/Hex32'}
        salt: {$ref: '#/components/schemas/Hex32'}
        bundle: {$ref: '#/components/schemas/BundleHex'}
        revealed_at_ms: {$ref: '#/components/schemas/U64'}
    Commitment:
      type: object
      required: [commit_hash, signer_set_id, sequence, committed_at_ms]
      properties:
        commit_hash: {$ref: '#/components/schemas/Hex32'}
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        sequence: {$ref: '#/components/schemas/U64'}
        committed_at_ms: {$ref: '#/components/schemas/U64'}
        reveal: {$ref: '#/components/schemas/Reveal'}
    Finalization:
      type: object
      required: [bundle_hash, signer_set_id, sequence, finalized_at_ms]
      properties:
        bundle_hash: {$ref: '#/components/schemas/Hex32'}
        signer_set_id: {$ref: '#/components/schemas/SignerSetId'}
        sequence: {$ref: '#/components/schemas/U64'}
        finalized_at_ms: {$ref: '#/components/schemas/U64'}
    Epoch:
      type: object
      required: [market_id, epoch_id, status, commitments]
      properties:
        market_id: {$ref: '#/components/schemas/MarketId'}
        epoch_id: {$ref: '#/components/schemas/U64'}
        status: {enum: [OPEN, REVEALED, FINALIZED]}
        commitments: {type: array, items: {$ref: '#/components/schemas/Commitment'}}
        final: {$ref: '#/components/schemas/Finalization'}
    EpochSummary:
      type: object
      required: [epoch_id, status]
      properties:
        epoch_id: {$ref: '#/components/schemas/U64'}
        status: {enum: [OPEN, REVEALED, FINALIZED]}
    EpochList:
      type: object
      required: [epochs]
      properties:
        epochs: {type: array, items: {$ref: '#/components/schemas/EpochSummary'}}
