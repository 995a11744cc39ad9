-- A lower price that staff have ordered for PCs that exist. The row goes once every one of them has it.
CREATE TABLE price_cuts (
    id               {{id}},
    user_id          BIGINT NOT NULL, -- 0 for every customer
    plan_id          BIGINT NOT NULL, -- 0 for hardware that no plan has
    price_per_minute BIGINT NOT NULL,
    last_pc_id       BIGINT NOT NULL, -- PCs that are created later are not meant
    created_at       BIGINT NOT NULL
);

-- Staff who want the daily report by mail.
CREATE TABLE report_subscriptions (
    admin_id BIGINT PRIMARY KEY REFERENCES admins (id),
    enabled  BOOLEAN NOT NULL,
    email    TEXT NOT NULL,
    language TEXT NOT NULL,
    last_day TEXT NOT NULL DEFAULT '' -- of the latest report that was mailed
);

-- The optional steps of the set-up that staff have chosen to do without.
CREATE TABLE dismissed_setup_steps (
    name TEXT PRIMARY KEY
);
