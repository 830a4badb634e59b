# What Solana's node says about an account (docs/reference/payments.md). Nothing here signs, sends or stores.
paths:
  /v1/accounts/{name}/balances:
    get:
      operationId: account.balances
      summary: What the vault holds, SOL first.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/AccountName'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Balances'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/accounts/{name}/drafts:
    post:
      operationId: account.draft
      summary: Makes a payload of a payment, a payout file or a transaction from elsewhere.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/AccountName'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/DraftRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Draft'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/accounts/{name}/previews:
    post:
      operationId: account.preview
      summary: What a Solana payload or a batch would do if it ran now, from a simulation.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/AccountName'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/PreviewRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Preview'}}}
        default: {$ref: '#/components/responses/Refused'}
components:
  schemas:
    Balances:
      type: object
      required: [balances]
      properties:
        balances: {type: array, items: {$ref: '#/components/schemas/Balance'}}
    Balance:
      description: A null mint is SOL. The amount is in base units.
      type: object
      required: [mint, amount, decimals, frozen]
      properties:
        mint: {type: [string, 'null']}
        amount: {$ref: '#/components/schemas/U64'}
        decimals: {type: integer, minimum: 0}
        frozen: {type: boolean}
    DraftRequest:
      description: It has exactly one of payment, payout and import.
      type: object
      additionalProperties: false
      properties:
        payment: {$ref: '#/components/schemas/PaymentRequest'}
        payout: {$ref: '#/components/schemas/PayoutRequest'}
        import: {type: string, description: 'A Solana transaction or message, legacy or version 0, in Base64 or Base58.'}
        policy_id: {type: integer, minimum: 0}
        allow_program_address: {type: boolean, description: Lets a payee be an address that a program controls.}
    PaymentRequest:
      type: object
      additionalProperties: false
      required: [amount, asset, to]
      properties:
        amount: {type: string, description: 'In whole SOL or tokens, such as 12.5.'}
        asset: {type: string, description: 'SOL, a mint, or a symbol that is built in or in the address book.'}
        to: {type: string, description: 'A wallet, or a name in the address book.'}
        memo: {type: string}
        decimal_mark: {enum: ['.', ',']}
    PayoutRequest:
      description: A refusal has a fact for each bad row, such as row_7.
      type: object
      additionalProperties: false
      required: [file]
      properties:
        file: {type: string, description: The CSV file's bytes in Base64.}
        asset: {type: string, description: For the rows that name none.}
        decimal_mark: {enum: ['.', ',']}
    Draft:
      description: A note that starts with WARNING is a warning.
      type: object
      required: [payload, notes]
      properties:
        payload: {$ref: '#/components/schemas/HexBytes'}
        rows: {type: array, items: {$ref: '#/components/schemas/DraftRow'}}
        notes: {type: array, items: {type: string}}
    DraftRow:
      description: A payout's row. Lines count from 1, and the parts of a batch from 0.
      type: object
      required: [line, part]
      properties:
        line: {type: integer, minimum: 0}
        part: {type: integer, minimum: 0}
    PreviewRequest:
      type: object
      additionalProperties: false
      required: [payload]
      properties:
        payload: {$ref: '#/components/schemas/HexBytes'}
    Preview:
      type: object
      required: [changes, notes]
      properties:
        error: {type: string, description: Why it would fail.}
        changes: {type: array, items: {$ref: '#/components/schemas/BalanceChange'}}
        notes: {type: array, items: {type: string}}
    BalanceChange:
      description: A null mint is SOL. The delta is in base units.
      type: object
      required: [owner, mint, delta, decimals]
      properties:
        owner: {type: string}
        mint: {type: [string, 'null']}
        delta: {type: string, pattern: '^-?[0-9]+$'}
        decimals: {type: integer, minimum: 0}
