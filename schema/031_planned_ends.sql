-- These columns are explained on lifecycle.Session and lifecycle.DiskWork.
ALTER TABLE sessions ADD COLUMN planned_end_at BIGINT NOT NULL DEFAULT 0;
ALTER TABLE sessions ADD COLUMN scheduled_run BIGINT NOT NULL DEFAULT 0;
ALTER TABLE containers ADD COLUMN at_risk_since BIGINT NOT NULL DEFAULT 0;
