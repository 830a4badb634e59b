paths:
  /v1/mint:
    get:
      operationId: mint.status
      summary: Where the mint ledger stands.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/MintStatus'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/mint/tokens:
    get:
      operationId: mint.tokens
      summary: The tokens.json in force.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/TokensFile'}}}
        default: {$ref: '#/components/responses/Refused'}
    post:
      operationId: mint.load_tokens
      summary: Puts a tokens.json that the trust root has signed into force.
      x-roles: [authority]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/TokensFile'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/MintStatus'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/mint/tokens/{token_id}:
    get:
      operationId: mint.token
      summary: A token's governors, active configs and totals.
      x-roles: [any]
      parameters:
        - $ref: '#/components/parameters/TokenId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/MintToken'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/mint/block-version:
    post:
      operationId: mint.upgrade
      summary: Raises the block version.
      x-roles: [authority]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/BlockVersion'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/MintStatus'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/mint/config-txs:
    post:
      operationId: mint.config_tx
      summary: Submits a MintConfigTx. A mint_refused has result and result_code among its facts.
      x-roles: [submitter]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/MintSubmission'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/MintReceipt'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/mint/txs:
    post:
      operationId: mint.tx
      summary: Submits a MintTx. A mint_refused has result and result_code among its facts.
      x-roles: [submitter]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/MintSubmission'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/MintReceipt'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/mint/blocks:
    get:
      operationId: mint.blocks
      summary: Blocks in rising order. A page may be short; only an empty one is the end.
      x-roles: [any]
      parameters:
        - {name: from, in: query, schema: {$ref: '#/components/schemas/U64'}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 20}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/MintBlockList'}}}
        default: {$ref: '#/components/responses/Refused'}
components:
  parameters:
    TokenId: {name: token_id, in: path, required: true, schema: {$ref: '#/components/schemas/U64'}}
  schemas:
    Protobuf: {type: string, pattern: '^([0-9a-f]{2})*$'}
    MintStatus:
      type: object
      required: [chain_id, block_version, next_block_index, trust_root]
      properties:
        chain_id: {type: string}
        block_version: {type: integer, minimum: 0}
        next_block_index: {$ref: '#/components/schemas/U64'}
        trust_root: {$ref: '#/components/schemas/Hex32'}
    TokensFile:
      description: In MobileCoin's form, where a u64 is a bare number.
      type: object
      required: [tokens]
      properties:
        governors_signature: {type: [string, 'null']}
        tokens: {type: array, items: {type: object}}
    BlockVersion:
      type: object
      additionalProperties: false
      required: [block_version]
      properties:
        block_version: {type: integer, minimum: 0}
    MintSubmission:
      type: object
      additionalProperties: false
      required: [chain_id, protobuf]
      properties:
        chain_id: {type: string}
        protobuf: {$ref: '#/components/schemas/Protobuf'}
    MintReceipt:
      type: object
      required: [result, result_code, block_index, hash]
      properties:
        result: {const: Ok}
        result_code: {const: 0}
        block_index: {$ref: '#/components/schemas/U64'}
        hash: {$ref: '#/components/schemas/Hex32'}
    MintTotals:
      type: object
      required: [total_minted, mint_limit]
      properties:
        total_minted: {$ref: '#/components/schemas/U64'}
        mint_limit: {$ref: '#/components/schemas/U64'}
    MintToken:
      description: The protobufs are an Ed25519SignerSet and an ActiveMintConfigs.
      type: object
      required: [token_id]
      properties:
        token_id: {$ref: '#/components/schemas/U64'}
        governors_protobuf: {$ref: '#/components/schemas/Protobuf'}
        total_minted: {$ref: '#/components/schemas/U64'}
        total_mint_limit: {$ref: '#/components/schemas/U64'}
        configs: {type: array, items: {$ref: '#/components/schemas/MintTotals'}}
        active_configs_protobuf: {$ref: '#/components/schemas/Protobuf'}
    MintBlock:
      description: A config block also has its ValidatedMintConfigTx.
      type: object
      required: [block_index, block_version, time_ms, kind, token_id, hash, protobuf]
      properties:
        block_index: {$ref: '#/components/schemas/U64'}
        block_version: {type: integer, minimum: 0}
        time_ms: {$ref: '#/components/schemas/U64'}
        kind: {enum: [MINT_CONFIG_TX, MINT_TX]}
        token_id: {$ref: '#/components/schemas/U64'}
        hash: {$ref: '#/components/schemas/Hex32'}
        protobuf: {$ref: '#/components/schemas/Protobuf'}
        validated_protobuf: {$ref: '#/components/schemas/Protobuf'}
    MintBlockList:
      type: object
      required: [blocks]
      properties:
        blocks: {type: array, items: {$ref: '#/components/schemas/MintBlock'}}
