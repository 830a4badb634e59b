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
  /v1/people/challenges:
    post:
      operationId: people.challenge
      summary: A nonce to log in with.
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
  /v1/people/directory:
    get:
      operationId: people.list
      summary: Everyone who has joined and is not revoked.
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
      required: [name, roles, markets]
      properties:
        name: {type: string}
        roles: {type: array, items: {type: string}}
        markets: {type: array, items: {type: string}}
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
      required: [name, roles, markets, rp_id]
      properties:
        name: {type: string}
        roles: {type: array, items: {type: string}}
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
      required: [nonce, rp_id]
      properties:
        nonce: {type: string}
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
      required: [name, roles, markets, services]
      properties:
        name: {type: string}
        roles: {type: array, items: {type: string}}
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
