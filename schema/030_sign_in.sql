-- An unconfirmed address gets no reset link, because nobody who may set the password has vouched for it.
ALTER TABLE users ADD COLUMN email_unconfirmed BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE members ADD COLUMN email_unconfirmed BOOLEAN NOT NULL DEFAULT FALSE;

-- The requests for a reset link, which the limits count. The phone is what was typed, whether or not it has an account.
CREATE TABLE reset_requests (
    id         {{id}},
    phone      TEXT NOT NULL,
    mailbox    TEXT NOT NULL, -- empty if no letter was queued
    created_at BIGINT NOT NULL
);
CREATE INDEX reset_requests_phone ON reset_requests (phone, created_at);
CREATE INDEX reset_requests_mailbox ON reset_requests (mailbox, created_at);

-- A letter whose link resets a password for as long as this row lasts.
CREATE TABLE reset_letters (
    delivery_id BIGINT PRIMARY KEY REFERENCES deliveries (id) ON DELETE CASCADE,
    realm       TEXT NOT NULL,
    account_id  BIGINT NOT NULL,
    page_url    TEXT NOT NULL,
    expires_at  BIGINT NOT NULL
);
CREATE INDEX reset_letters_account ON reset_letters (realm, account_id);

-- Each attempt to send a letter makes a token of its own, so that none has to be kept.
CREATE TABLE reset_tokens (
    token_hash  TEXT PRIMARY KEY,
    delivery_id BIGINT NOT NULL REFERENCES reset_letters (delivery_id) ON DELETE CASCADE
);
CREATE INDEX reset_tokens_delivery ON reset_tokens (delivery_id);

CREATE TABLE second_factors (
    admin_id       BIGINT PRIMARY KEY REFERENCES admins (id),
    secret         TEXT NOT NULL, -- sealed under the master key
    setup_token_id TEXT NOT NULL, -- the sign-in that may confirm it; empty once it is on
    enabled_at     BIGINT NOT NULL DEFAULT 0,
    last_step      BIGINT NOT NULL DEFAULT 0, -- the 30-second step of the last code that was taken
    wrong_codes    BIGINT NOT NULL DEFAULT 0
);

-- A code is deleted when it is used.
CREATE TABLE recovery_codes (
    admin_id  BIGINT NOT NULL REFERENCES second_factors (admin_id) ON DELETE CASCADE,
    code_hash TEXT NOT NULL,
    PRIMARY KEY (admin_id, code_hash)
);
