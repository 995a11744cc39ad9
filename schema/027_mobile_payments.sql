-- The columns are explained on payments.OrderRow.
ALTER TABLE orders ADD COLUMN mobile BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE orders ADD COLUMN link_expires_at BIGINT NOT NULL DEFAULT 0;
