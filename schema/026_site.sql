-- The site's logo, as a square PNG and, if it is wide, as a wide one too. There is at most one row.
CREATE TABLE site_logo (
    digest TEXT PRIMARY KEY,
    square BYTEA NOT NULL,
    wide   BYTEA
);

-- Every version of the terms and of the privacy policy. A row is never changed, since consents refer to it.
-- A version with no text in either language withdraws the one before it.
CREATE TABLE legal_texts (
    id         {{id}},
    kind       TEXT NOT NULL,
    version    BIGINT NOT NULL,
    content_zh TEXT NOT NULL,
    content_en TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    UNIQUE (kind, version)
);

-- Never pruned: a dispute may come long after the account has closed.
CREATE TABLE consents (
    id            {{id}},
    user_id       BIGINT NOT NULL REFERENCES users (id),
    legal_text_id BIGINT NOT NULL REFERENCES legal_texts (id),
    ip_address    TEXT NOT NULL,
    user_agent    TEXT NOT NULL,
    created_at    BIGINT NOT NULL
);
CREATE INDEX consents_user ON consents (user_id);
