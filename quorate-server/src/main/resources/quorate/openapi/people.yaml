# A server has these routes if it has a console. docs/operations/console.md gives the challenges.
paths:
  /v1/people/invitations:
    post:
      operationId: people.invite
      summary: Makes a single-use invitation, to no more than the caller has.
      x-roles: [authority]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/Grant'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Invitation'}}}
        default: {$ref: '#/components/responses/Refused'}
    get:
      operationId: people.invitations
      summary: The invitations that can still be used, without their secrets.
      x-roles: [authority]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/PendingInvitationList'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/invitations/withdraw:
    post:
      operationId: people.withdraw
      summary: Withdraws an invitation that the caller made.
      x-roles: [authority]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/PersonName'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/PersonName'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/presets:
    get:
      operationId: people.presets
      summary: The sets of roles that people are usually given.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/PresetList'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/offer:
    post:
      operationId: people.offer
      summary: What an invitation offers.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/OfferRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Offer'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/join:
    post:
      operationId: people.join
      summary: Spends an invitation on a new passkey, and logs in.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/JoinRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/LogIn'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/join-with-key:
    post:
      operationId: people.join_with_key
      summary: Spends an invitation on a wallet, or on a revoked person's passkey, and logs in.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/JoinWithKeyRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/LogIn'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/challenges:
    post:
      operationId: people.challenge
      summary: A nonce for a passkey or a wallet to sign, which works once.
      security: []
      x-roles: []
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/LogInChallenge'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/log-in:
    post:
      operationId: people.log_in
      summary: Trades a passkey assertion for a bearer token.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/LogInRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/LogIn'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/log-in-with-wallet:
    post:
      operationId: people.log_in_with_wallet
      summary: Trades a wallet's signature for a bearer token.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/WalletLogInRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/LogIn'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/wallets:
    post:
      operationId: people.link_wallet
      summary: Links a wallet to the caller, who confirms with a key that they already have.
      x-roles: [any]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/LinkWalletRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/PersonKey'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/wallets/unlink:
    post:
      operationId: people.unlink_wallet
      summary: Unlinks one of the caller's wallets, confirmed by another key, and ends their log-ins.
      x-roles: [any]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/UnlinkWalletRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/LogOut'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/log-out:
    post:
      operationId: people.log_out
      summary: Ends every log-in of the caller.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/LogOut'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/me:
    get:
      operationId: people.me
      summary: The caller, and the services of this server.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Identity'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/roster:
    get:
      operationId: people.roster
      summary: Everyone who has joined, with their roles and all their keys.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Roster'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/revoke:
    post:
      operationId: people.revoke
      summary: Revokes another person, who has no role or scope that the caller lacks.
      x-roles: [authority]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/PersonName'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/PersonName'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/people/directory:
    get:
      operationId: people.list
      summary: Everyone who has a passkey and is not revoked. The roster has wallets too.
      x-roles: [any]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/PersonList'}}}
        default: {$ref: '#/components/responses/Refused'}
components:
  schemas:
    Grant:
      type: object
      additionalProperties: false
      required: [name, roles]
      properties:
        name: {type: string}
        roles: {type: array, items: {type: string}}
        scopes: {type: array, items: {type: string}}
        markets: {type: array, items: {type: string}, description: Another name for scopes. Give one of them.}
    Invitation:
      type: object
      required: [invitation, expires_at_ms]
      properties:
        invitation: {type: string}
        expires_at_ms: {$ref: '#/components/schemas/U64'}
    OfferRequest:
      type: object
      additionalProperties: false
      required: [invitation]
      properties:
        invitation: {type: string}
    Offer:
      type: object
      required: [name, roles, scopes, markets, rp_id]
      properties:
        name: {type: string}
        roles: {type: array, items: {type: string}}
        preset: {$ref: '#/components/schemas/Preset'}
        scopes: {type: array, items: {type: string}}
        markets: {type: array, items: {type: string}}
        rp_id: {type: string}
    JoinRequest:
      type: object
      additionalProperties: false
      required: [invitation, credential_id, client_data, attestation_object]
      properties:
        invitation: {type: string}
        credential_id: {$ref: '#/components/schemas/HexBytes'}
        client_data: {$ref: '#/components/schemas/HexBytes'}
        attestation_object: {$ref: '#/components/schemas/HexBytes'}
    LogInChallenge:
      type: object
      required: [nonce, issued_at_ms, rp_id]
      properties:
        nonce: {type: string}
        issued_at_ms: {$ref: '#/components/schemas/U64'}
        rp_id: {type: string}
    LogInRequest:
      type: object
      additionalProperties: false
      required: [credential_id, client_data, authenticator_data, signature]
      properties:
        credential_id: {$ref: '#/components/schemas/HexBytes'}
        client_data: {$ref: '#/components/schemas/HexBytes'}
        authenticator_data: {$ref: '#/components/schemas/HexBytes'}
        signature: {$ref: '#/components/schemas/HexBytes'}
    LogIn:
      type: object
      required: [token]
      properties:
        token: {type: string}
    LogOut:
      type: object
      required: [sessions_ended]
      properties:
        sessions_ended: {type: integer, minimum: 0}
    PasskeySigner:
      type: object
      required: [type, public_key, rp_id]
      properties:
        type: {enum: [P256_WEBAUTHN]}
        public_key: {$ref: '#/components/schemas/HexBytes'}
        rp_id: {type: string}
    OwnPasskey:
      type: object
      required: [credential_id, signer]
      properties:
        credential_id: {$ref: '#/components/schemas/HexBytes'}
        signer: {$ref: '#/components/schemas/PasskeySigner'}
    Identity:
      type: object
      required: [name, roles, scopes, markets, services]
      properties:
        name: {type: string}
        roles: {type: array, items: {type: string}}
        preset: {$ref: '#/components/schemas/Preset'}
        scopes: {type: array, items: {type: string}}
        markets: {type: array, items: {type: string}}
        services: {type: array, items: {type: string}}
        passkey: {$ref: '#/components/schemas/OwnPasskey'}
    Person:
      type: object
      required: [name, signer]
      properties:
        name: {type: string}
        signer: {$ref: '#/components/schemas/PasskeySigner'}
    PersonList:
      type: object
      required: [people]
      properties:
        people: {type: array, items: {$ref: '#/components/schemas/Person'}}
    PersonName:
      type: object
      additionalProperties: false
      required: [name]
      properties:
        name: {type: string}
    Preset:
      type: object
      required: [name, description, roles]
      properties:
        name: {type: string}
        description: {type: string}
        roles: {type: array, items: {type: string}}
    PresetList:
      type: object
      required: [presets]
      properties:
        presets: {type: array, items: {$ref: '#/components/schemas/Preset'}}
    PendingInvitation:
      type: object
      required: [name, roles, scopes, expires_at_ms]
      properties:
        name: {type: string}
        roles: {type: array, items: {type: string}}
        preset: {$ref: '#/components/schemas/Preset'}
        scopes: {type: array, items: {type: string}, description: Those that the caller has too.}
        by: {type: string, description: Absent if the operator made it.}
        expires_at_ms: {$ref: '#/components/schemas/U64'}
    PendingInvitationList:
      type: object
      required: [invitations]
      properties:
        invitations: {type: array, items: {$ref: '#/components/schemas/PendingInvitation'}}
    WalletSignIn:
      type: object
      additionalProperties: false
      required: [chain, address, origin, signature]
      properties:
        chain: {enum: [ethereum, solana]}
        address: {type: string, description: Base58 or EIP-55.}
        origin: {type: string}
        chain_id: {type: integer, minimum: 0, description: For Ethereum.}
        signature: {$ref: '#/components/schemas/HexBytes'}
    KeyProof:
      type: object
      description: Has one of the two.
      additionalProperties: false
      properties:
        passkey: {$ref: '#/components/schemas/LogInRequest'}
        wallet: {$ref: '#/components/schemas/WalletSignIn'}
    JoinWithKeyRequest:
      type: object
      additionalProperties: false
      required: [invitation, nonce, proof]
      properties:
        invitation: {type: string}
        nonce: {type: string}
        proof: {$ref: '#/components/schemas/KeyProof'}
    WalletLogInRequest:
      type: object
      additionalProperties: false
      required: [nonce, wallet]
      properties:
        nonce: {type: string}
        wallet: {$ref: '#/components/schemas/WalletSignIn'}
    LinkWalletRequest:
      type: object
      additionalProperties: false
      required: [nonce, wallet, confirmation]
      properties:
        nonce: {type: string}
        wallet: {$ref: '#/components/schemas/WalletSignIn'}
        confirmation: {$ref: '#/components/schemas/KeyProof'}
    UnlinkWalletRequest:
      type: object
      additionalProperties: false
      required: [nonce, address, confirmation]
      properties:
        nonce: {type: string}
        address: {type: string}
        confirmation: {$ref: '#/components/schemas/KeyProof'}
    PersonSigner:
      type: object
      required: [type, public_key]
      properties:
        type: {enum: [P256_WEBAUTHN, SECP256K1, NATIVE]}
        public_key: {$ref: '#/components/schemas/HexBytes'}
        rp_id: {type: string}
    PersonKey:
      type: object
      required: [kind, signer]
      properties:
        kind: {enum: [passkey, ethereum, solana]}
        signer: {$ref: '#/components/schemas/PersonSigner'}
        address: {type: string, description: Base58 or EIP-55. A passkey has none.}
    RosterEntry:
      type: object
      required: [name, roles, scopes, revoked, revocable, keys]
      properties:
        name: {type: string}
        roles: {type: array, items: {type: string}}
        preset: {$ref: '#/components/schemas/Preset'}
        scopes: {type: array, items: {type: string}, description: Those that the caller has too.}
        revoked: {type: boolean}
        revocable: {type: boolean, description: Whether the caller may revoke them.}
        keys: {type: array, items: {$ref: '#/components/schemas/PersonKey'}}
    Roster:
      type: object
      required: [people]
      properties:
        people: {type: array, items: {$ref: '#/components/schemas/RosterEntry'}}
