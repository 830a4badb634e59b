# docs/reference/accounts-protocol.md gives the bytes of payloads and the fields of each operation.
paths:
  /v1/accounts:
    get:
      operationId: account.list
      summary: The accounts that the caller may read.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/AccountNames'}}}
        default: {$ref: '#/components/responses/Refused'}
    post:
      operationId: account.create
      summary: Creates an account around a key that the server holds, or without a vault, a new one.
      x-roles: [authority]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/AccountDefinition'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/SmartAccount'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/accounts/{name}:
    get:
      operationId: account.get
      summary: An account with its signers, nonces and policies.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/AccountName'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/SmartAccount'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/accounts/{name}/operations:
    post:
      operationId: account.operate
      summary: Applies one operation on the strength of its proofs.
      x-roles: [submitter]
      parameters:
        - $ref: '#/components/parameters/AccountName'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/OperationRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/OperationResult'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/accounts/{name}/warnings:
    post:
      operationId: account.warnings
      summary: What to tell a signer before this operation, such as that its payment repeats another. No proof is needed.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/AccountName'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/OperationRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Warnings'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/accounts/{name}/transactions:
    get:
      operationId: account.transactions
      summary: Transactions, newest first. Large batches can end the list before its limit, so page on with up_to.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/AccountName'
        - {name: policy_id, in: query, schema: {type: integer, minimum: 0}, description: '0, the default, is the settings.'}
        - {name: up_to, in: query, schema: {$ref: '#/components/schemas/U64'}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 20}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/AccountTransactionList'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/accounts/{name}/transactions/{index}:
    get:
      operationId: account.transaction
      summary: A transaction with its votes.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/AccountName'
        - $ref: '#/components/parameters/TransactionIndex'
        - {name: policy_id, in: query, schema: {type: integer, minimum: 0}, description: '0, the default, is the settings.'}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/AccountTransaction'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/accounts/{name}/transactions/{index}/execution:
    post:
      operationId: account.execution
      summary: The signed bytes of an executed transaction. It never signs or sends.
      x-roles: [submitter]
      parameters:
        - $ref: '#/components/parameters/AccountName'
        - $ref: '#/components/parameters/TransactionIndex'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ExecutionRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Execution'}}}
        default: {$ref: '#/components/responses/Refused'}
components:
  parameters:
    AccountName: {name: name, in: path, required: true, schema: {type: string}}
    TransactionIndex: {name: index, in: path, required: true, schema: {$ref: '#/components/schemas/U64'}}
  schemas:
    HexBytes: {type: string, pattern: '^([0-9a-f]{2})*$'}
    AccountNames:
      type: object
      required: [names]
      properties:
        names: {type: array, items: {type: string}}
    AccountSigner:
      description: Without permissions, it has all three.
      type: object
      additionalProperties: false
      required: [type, public_key]
      properties:
        type: {enum: [NATIVE, P256_WEBAUTHN, SECP256K1, ED25519_EXTERNAL, P256_NATIVE]}
        public_key: {$ref: '#/components/schemas/HexBytes'}
        permissions: {type: array, items: {enum: [INITIATE, VOTE, EXECUTE]}}
        rp_id: {type: string}
    AccountDefinition:
      type: object
      additionalProperties: false
      required: [name, signers, threshold]
      properties:
        name: {type: string}
        vault: {$ref: '#/components/schemas/Hex32Input'}
        version: {enum: [1, 2]}
        signers: {type: array, items: {$ref: '#/components/schemas/AccountSigner'}}
        threshold: {type: integer, minimum: 0}
        time_lock_seconds: {type: integer, minimum: 0}
        book: {type: array, items: {$ref: '#/components/schemas/BookEntry'}}
    BookEntry:
      description: A name for a signer's canonical key, a payee's wallet or a token's mint. As input, the key may be Base58.
      type: object
      additionalProperties: false
      required: [kind, key, name]
      properties:
        kind: {enum: [SIGNER, PAYEE, TOKEN]}
        key: {type: string}
        name: {type: string}
    SessionKey:
      description: Times are Unix seconds.
      type: object
      required: [key, expires_at]
      properties:
        key: {$ref: '#/components/schemas/Hex32'}
        expires_at: {type: integer, minimum: 0}
    AccountMember:
      type: object
      required: [key, nonce, counter, signer]
      properties:
        key: {$ref: '#/components/schemas/Hex32'}
        nonce: {$ref: '#/components/schemas/U64'}
        counter: {type: integer, minimum: 0}
        session: {$ref: '#/components/schemas/SessionKey'}
        verification_waived: {type: boolean, description: "For a passkey: whether it may sign without verifying its user, or in another site's frame."}
        signer: {$ref: '#/components/schemas/AccountSigner'}
    Consensus:
      type: object
      required: [key, threshold, time_lock_seconds, transaction_index, stale_index, members, former_members]
      properties:
        key: {$ref: '#/components/schemas/Hex32'}
        threshold: {type: integer, minimum: 0}
        time_lock_seconds: {type: integer, minimum: 0}
        transaction_index: {$ref: '#/components/schemas/U64'}
        stale_index: {$ref: '#/components/schemas/U64'}
        members: {type: array, items: {$ref: '#/components/schemas/AccountMember'}}
        former_members: {type: array, items: {$ref: '#/components/schemas/AccountMember'}}
    SpendingLimit:
      type: object
      required: [mint, amount, period_seconds, destinations]
      properties:
        mint: {type: [string, 'null']}
        amount: {$ref: '#/components/schemas/U64'}
        period_seconds: {type: integer, minimum: 0}
        destinations: {type: array, items: {type: string}}
    PolicyTerms:
      type: object
      required: [threshold, time_lock_seconds, starts_at, expires_at, signers]
      properties:
        threshold: {type: integer, minimum: 0}
        time_lock_seconds: {type: integer, minimum: 0}
        starts_at: {type: integer, minimum: 0}
        expires_at: {type: integer, minimum: 0}
        spending_limit: {$ref: '#/components/schemas/SpendingLimit'}
        allowed_programs: {type: array, items: {type: string}}
        signers: {type: array, items: {$ref: '#/components/schemas/AccountSigner'}}
    FeeBudget:
      description: What a policy may spend on fees and rent in each period, and has spent in the one that began at period_start.
      type: object
      required: [lamports, period_seconds, spent, period_start]
      properties:
        lamports: {$ref: '#/components/schemas/U64'}
        period_seconds: {type: integer, minimum: 0}
        spent: {$ref: '#/components/schemas/U64'}
        period_start: {type: integer, minimum: 0}
    AccountPolicy:
      type: object
      required: [id, spent, period_start, fee_budget, terms, consensus]
      properties:
        fee_budget: {$ref: '#/components/schemas/FeeBudget'}
        id: {type: integer, minimum: 0}
        spent: {$ref: '#/components/schemas/U64'}
        period_start: {type: integer, minimum: 0}
        terms: {$ref: '#/components/schemas/PolicyTerms'}
        consensus: {$ref: '#/components/schemas/Consensus'}
    SmartAccount:
      type: object
      required: [name, vault, vault_address, version, last_policy_id, priority_fee_cap, settings, policies]
      properties:
        name: {type: string}
        vault: {$ref: '#/components/schemas/Hex32'}
        vault_address: {type: string}
        version: {enum: [1, 2]}
        last_policy_id: {type: integer, minimum: 0}
        priority_fee_cap: {$ref: '#/components/schemas/U64'}
        settings: {$ref: '#/components/schemas/Consensus'}
        policies: {type: array, items: {$ref: '#/components/schemas/AccountPolicy'}}
        book: {type: array, items: {$ref: '#/components/schemas/BookEntry'}}
    AccountProof:
      type: object
      additionalProperties: false
      required: [signer, nonce, kind, signature]
      properties:
        signer: {$ref: '#/components/schemas/Hex32Input'}
        nonce: {$ref: '#/components/schemas/U64Input'}
        kind: {enum: [plain, eip191, solana_message, webauthn]}
        form: {enum: [bare, compact, v0, v1], description: For a solana_message.}
        signature: {$ref: '#/components/schemas/HexBytes'}
        authenticator_data: {$ref: '#/components/schemas/HexBytes'}
        client_data: {$ref: '#/components/schemas/HexBytes'}
    ChainContext:
      type: object
      additionalProperties: false
      properties:
        recent_blockhash: {type: string}
        block_hash: {type: string}
        nonce: {$ref: '#/components/schemas/U64Input'}
    OperationRequest:
      description: It has either proofs or solana_transaction.
      type: object
      additionalProperties: false
      required: [operation]
      properties:
        policy_id: {type: integer, minimum: 0}
        operation: {type: object}
        proofs: {type: array, items: {$ref: '#/components/schemas/AccountProof'}}
        solana_transaction: {type: string}
        context: {$ref: '#/components/schemas/ChainContext'}
    AccountTransaction:
      type: object
      required: [index, status, payload, approved_at, approvals, rejections, cancellations]
      properties:
        index: {$ref: '#/components/schemas/U64'}
        status: {enum: [CREATED, DRAFT, ACTIVE, APPROVED, REJECTED, CANCELLED, EXECUTED]}
        payload: {$ref: '#/components/schemas/HexBytes'}
        approved_at: {type: integer, minimum: 0}
        approvals: {type: array, items: {$ref: '#/components/schemas/Hex32'}}
        rejections: {type: array, items: {$ref: '#/components/schemas/Hex32'}}
        cancellations: {type: array, items: {$ref: '#/components/schemas/Hex32'}}
        execution: {$ref: '#/components/schemas/ExecutionReport'}
        proposer: {$ref: '#/components/schemas/Hex32'}
        created_at: {type: integer, minimum: 0, description: Unix seconds.}
        part_of: {$ref: '#/components/schemas/U64'}
        not_executed: {type: string, description: Why the approval that completed the quorum could not run it.}
    AccountTransactionList:
      type: object
      required: [transactions]
      properties:
        transactions: {type: array, items: {$ref: '#/components/schemas/AccountTransaction'}}
    Execution:
      type: object
      required: [signature, bytes, status, state]
      properties:
        signature: {$ref: '#/components/schemas/Hex64'}
        bytes: {$ref: '#/components/schemas/HexBytes'}
        status: {enum: [SIGNED, SENT, LANDED, FAILED]}
        state: {$ref: '#/components/schemas/ExecutionState'}
        reason: {type: string}
    ExecutionState:
      description: See docs/reference/payments.md. Read a value that you do not know as UNKNOWN.
      enum: [UNSIGNED, SIGNED, SENT, LANDED, FAILED, EXPIRED, UNKNOWN]
    ExecutionReport:
      type: object
      required: [state]
      properties:
        state: {$ref: '#/components/schemas/ExecutionState'}
        reason: {type: string}
        executed_at: {type: integer, minimum: 0, description: Unix seconds.}
        transaction_id: {type: string, description: 'By which Solana knows it, in Base58, once a node has it.'}
        explorer_url: {type: string}
    Warnings:
      type: object
      required: [warnings]
      properties:
        warnings: {type: array, items: {type: string}}
    ExecutionRequest:
      type: object
      additionalProperties: false
      properties:
        policy_id: {type: integer, minimum: 0}
    OperationResult:
      type: object
      required: [account]
      properties:
        account: {$ref: '#/components/schemas/SmartAccount'}
        transaction: {$ref: '#/components/schemas/AccountTransaction'}
        execution: {$ref: '#/components/schemas/Execution'}
