-- The phone under which a file brought the customer in. It outlasts a change of phone and the closing of the account,
-- so that the same file never pays their opening balance twice.
ALTER TABLE users ADD COLUMN imported_phone TEXT NOT NULL DEFAULT '';
CREATE INDEX users_imported_phone ON users (imported_phone) WHERE imported_phone <> '';

-- The part pays back opening cash, which was never a top-up here.
ALTER TABLE refund_parts ADD COLUMN of_opening_cash BOOLEAN NOT NULL DEFAULT FALSE;
