# docs/reference/threshold-protocol.md gives the meaning of each field.
paths:
  /threshold-ed25519/challenge:
    post:
      operationId: threshold.challenge
      summary: Issues a single-use nonce for one intent.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdChallengeRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdChallengeReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/register:
    post:
      operationId: threshold.register
      summary: Adds a passkey, with a token.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdRegisterRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdRegisterReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/link:
    post:
      operationId: threshold.link
      summary: Issues a token for another device.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdLinkRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdLinkReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/keygen:
    post:
      operationId: threshold.keygen
      summary: Makes a key, or returns the one that this share has.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdKeygenRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdKeygenReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/retire:
    post:
      operationId: threshold.retire
      summary: Ends a key for ever.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdRetireRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Ok'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/session:
    post:
      operationId: threshold.session
      summary: Opens a session under a policy.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdSessionRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdSessionReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/logout:
    post:
      operationId: threshold.logout
      summary: Ends the session that is sent.
      security: []
      x-roles: []
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Ok'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/authorize:
    post:
      operationId: threshold.authorize
      summary: Recomputes the digests and allows one signature of each.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdAuthorizeRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdAuthorizeReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/authorize/retry:
    post:
      operationId: threshold.authorize_retry
      summary: Gives a new id for the same digest.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdAuthorizeRetryRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdAuthorizeRetryReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/sign/init:
    post:
      operationId: threshold.sign_init
      summary: Round one.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdSignInitRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdSignInitReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/sign/finalize:
    post:
      operationId: threshold.sign_finalize
      summary: Round two. The relayer's share is released once the client's verifies.
      security: []
      x-roles: []
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdSignFinalizeRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdSignFinalizeReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/threshold/tokens:
    post:
      operationId: threshold.token
      summary: Issues an enrolment or recovery token.
      x-roles: [application]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/PasskeyTokenRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/PasskeyToken'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/threshold/accounts/{account_id}:
    get:
      operationId: threshold.account
      summary: An account's passkeys and keys.
      x-roles: [application]
      parameters:
        - $ref: '#/components/parameters/AccountId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/ThresholdAccount'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/threshold/accounts/{account_id}/sessions:
    delete:
      operationId: threshold.revoke_sessions
      summary: Ends every session, authorisation and token of the account.
      x-roles: [application]
      parameters:
        - $ref: '#/components/parameters/AccountId'
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Ok'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/threshold/accounts/{account_id}/passkey-status:
    post:
      operationId: threshold.passkey_status
      summary: Disables or enables a passkey.
      x-roles: [application]
      parameters:
        - $ref: '#/components/parameters/AccountId'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/PasskeyStatus'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Ok'}}}
        default: {$ref: '#/components/responses/Refused'}
components:
  parameters:
    AccountId: {name: account_id, in: path, required: true, schema: {type: string}}
  schemas:
    B64u: {type: string, pattern: '^[A-Za-z0-9_-]*$'}
    WebAuthnAssertion:
      description: A registration or an assertion, as the browser's JSON has it, without extension results.
      type: object
      required: [id, response]
      properties:
        id: {$ref: '#/components/schemas/B64u'}
        response: {type: object}
    Commitments:
      type: object
      required: [hiding, binding]
      properties:
        hiding: {$ref: '#/components/schemas/B64u'}
        binding: {$ref: '#/components/schemas/B64u'}
    Authorization:
      type: object
      required: [signingDigestB64u, mpcSessionId, retryId]
      properties:
        signingDigestB64u: {$ref: '#/components/schemas/B64u'}
        mpcSessionId: {type: string}
        retryId: {type: string}
    ThresholdChallengeRequest:
      type: object
      additionalProperties: false
      required: [nearAccountId, intentDigestB64u]
      properties:
        nearAccountId: {type: string}
        intentDigestB64u: {$ref: '#/components/schemas/B64u'}
    ThresholdChallengeReply:
      type: object
      required: [ok, nonceB64u, expiresAt]
      properties:
        ok: {const: true}
        nonceB64u: {$ref: '#/components/schemas/B64u'}
        expiresAt: {type: string}
    ThresholdRegisterRequest:
      type: object
      additionalProperties: false
      required: [nearAccountId, token, webauthn_registration]
      properties:
        nearAccountId: {type: string}
        token: {type: string}
        webauthn_registration: {$ref: '#/components/schemas/WebAuthnAssertion'}
    ThresholdRegisterReply:
      type: object
      required: [ok, credentialId]
      properties:
        ok: {const: true}
        credentialId: {$ref: '#/components/schemas/B64u'}
    ThresholdLinkRequest:
      type: object
      additionalProperties: false
      required: [nearAccountId, webauthn_authentication]
      properties:
        nearAccountId: {type: string}
        webauthn_authentication: {$ref: '#/components/schemas/WebAuthnAssertion'}
    ThresholdLinkReply:
      type: object
      required: [ok, token, expiresAt]
      properties:
        ok: {const: true}
        token: {type: string}
        expiresAt: {type: string}
    ThresholdKeygenRequest:
      type: object
      additionalProperties: false
      required: [nearAccountId, clientVerifyingShareB64u, clientProofB64u, webauthn_authentication]
      properties:
        nearAccountId: {type: string}
        clientVerifyingShareB64u: {$ref: '#/components/schemas/B64u'}
        clientProofB64u: {$ref: '#/components/schemas/B64u'}
        epoch: {type: [string, integer, 'null']}
        webauthn_authentication: {$ref: '#/components/schemas/WebAuthnAssertion'}
    ThresholdKeygenReply:
      type: object
      required: [ok, relayerKeyId, publicKey, relayerVerifyingShareB64u, relayerProofB64u, clientParticipantId, relayerParticipantId, participantIds, epoch, shareDerivation]
      properties:
        ok: {const: true}
        relayerKeyId: {type: string}
        publicKey: {type: string}
        relayerVerifyingShareB64u: {$ref: '#/components/schemas/B64u'}
        relayerProofB64u: {$ref: '#/components/schemas/B64u'}
        clientParticipantId: {type: integer, minimum: 0}
        relayerParticipantId: {type: integer, minimum: 0}
        participantIds: {type: array, items: {type: integer, minimum: 0}}
        epoch: {$ref: '#/components/schemas/U64'}
        shareDerivation: {type: string}
    ThresholdRetireRequest:
      type: object
      additionalProperties: false
      required: [relayerKeyId, webauthn_authentication]
      properties:
        relayerKeyId: {type: string}
        webauthn_authentication: {$ref: '#/components/schemas/WebAuthnAssertion'}
    ThresholdSessionRequest:
      type: object
      additionalProperties: false
      required: [relayerKeyId, clientVerifyingShareB64u, sessionPolicy, sessionKind, webauthn_authentication]
      properties:
        relayerKeyId: {type: string}
        clientVerifyingShareB64u: {$ref: '#/components/schemas/B64u'}
        sessionPolicy: {type: object}
        sessionKind: {enum: [jwt, cookie]}
        webauthn_authentication: {$ref: '#/components/schemas/WebAuthnAssertion'}
    ThresholdSessionReply:
      type: object
      required: [ok, sessionId, expiresAt, remainingUses]
      properties:
        ok: {const: true}
        sessionId: {type: string}
        expiresAt: {type: string}
        remainingUses: {type: integer, minimum: 0}
        jwt: {type: string}
    ThresholdAuthorizeRequest:
      type: object
      additionalProperties: false
      required: [relayerKeyId, clientVerifyingShareB64u, purpose, signing_digest_32, signingPayload]
      properties:
        relayerKeyId: {type: string}
        clientVerifyingShareB64u: {$ref: '#/components/schemas/B64u'}
        purpose: {enum: [near_tx, nep461_delegate, nep413]}
        signing_digest_32: {type: array, items: {type: integer, minimum: 0}}
        signingPayload: {type: object}
        wholeBatch: {type: boolean}
        webauthn_authentication: {$ref: '#/components/schemas/WebAuthnAssertion'}
    ThresholdAuthorizeReply:
      type: object
      required: [ok, mpcSessionId, expiresAt, authorizations]
      properties:
        ok: {const: true}
        mpcSessionId: {type: string}
        expiresAt: {type: string}
        authorizations: {type: array, items: {$ref: '#/components/schemas/Authorization'}}
        remainingUses: {type: integer, minimum: 0}
    ThresholdAuthorizeRetryRequest:
      type: object
      additionalProperties: false
      required: [retryId]
      properties:
        retryId: {type: string}
    ThresholdAuthorizeRetryReply:
      type: object
      required: [ok, mpcSessionId, expiresAt]
      properties:
        ok: {const: true}
        mpcSessionId: {type: string}
        expiresAt: {type: string}
    ThresholdSignInitRequest:
      type: object
      additionalProperties: false
      required: [mpcSessionId, relayerKeyId, nearAccountId, signingDigestB64u, clientCommitments]
      properties:
        mpcSessionId: {type: string}
        relayerKeyId: {type: string}
        nearAccountId: {type: string}
        signingDigestB64u: {$ref: '#/components/schemas/B64u'}
        clientCommitments: {$ref: '#/components/schemas/Commitments'}
    ThresholdSignInitReply:
      type: object
      required: [ok, signingSessionId, commitmentsById, relayerVerifyingSharesById, participantIds]
      properties:
        ok: {const: true}
        signingSessionId: {type: string}
        commitmentsById: {type: object, additionalProperties: {$ref: '#/components/schemas/Commitments'}}
        relayerVerifyingSharesById: {type: object, additionalProperties: {$ref: '#/components/schemas/B64u'}}
        participantIds: {type: array, items: {type: integer, minimum: 0}}
    ThresholdSignFinalizeRequest:
      type: object
      additionalProperties: false
      required: [signingSessionId, clientSignatureShareB64u]
      properties:
        signingSessionId: {type: string}
        clientSignatureShareB64u: {$ref: '#/components/schemas/B64u'}
    ThresholdSignFinalizeReply:
      type: object
      required: [ok, relayerSignatureSharesById]
      properties:
        ok: {const: true}
        relayerSignatureSharesById: {type: object, additionalProperties: {$ref: '#/components/schemas/B64u'}}
    PasskeyTokenRequest:
      type: object
      additionalProperties: false
      required: [account_id, kind]
      properties:
        account_id: {type: string}
        kind: {enum: [enrolment, recovery]}
    PasskeyToken:
      type: object
      required: [token, expires_at_ms]
      properties:
        token: {type: string}
        expires_at_ms: {$ref: '#/components/schemas/U64'}
    PasskeyStatus:
      type: object
      additionalProperties: false
      required: [credential_id, enabled]
      properties:
        credential_id: {$ref: '#/components/schemas/B64u'}
        enabled: {type: boolean}
    AccountPasskey:
      type: object
      required: [credential_id, created_at_ms, enabled]
      properties:
        credential_id: {$ref: '#/components/schemas/B64u'}
        created_at_ms: {$ref: '#/components/schemas/U64'}
        enabled: {type: boolean}
    AccountKey:
      type: object
      required: [public_key, epoch, share_derivation, retired]
      properties:
        public_key: {type: string}
        epoch: {$ref: '#/components/schemas/U64'}
        share_derivation: {type: string}
        retired: {type: boolean}
        passkeys:
          type: array
          description: The credential id of the passkey that may approve this key's signatures. A key from schema 9 may list several.
          items: {$ref: '#/components/schemas/B64u'}
    ThresholdAccount:
      type: object
      required: [account_id, passkeys, keys]
      properties:
        account_id: {type: string}
        passkeys: {type: array, items: {$ref: '#/components/schemas/AccountPasskey'}}
        keys: {type: array, items: {$ref: '#/components/schemas/AccountKey'}}
