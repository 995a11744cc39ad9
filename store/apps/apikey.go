package apps

import (
	"context"
	"crypto/sha256"
	"encoding/hex"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/secret"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/adminlog"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/messages"
)

var keyResetNotice = messages.Template{
	Kind:    "api_key_reset",
	Title:   i18n.T("API Key 已被重置", "Your API key was reset"),
	Content: i18n.T("管理员重置了您的 API Key，旧的 Key 已失效，请重新配置设备。", "Staff have reset your API key. The old one no longer works, so set your devices up again."),
}

// APIKey is what is kept of a key.
type APIKey struct {
	ID        int64           `db:"id" json:"id" col:"ID|ID"`
	Kind      caller.Realm    `db:"kind" json:"-"`
	OwnerID   int64           `db:"owner_id" json:"-"`
	Hash      string          `db:"hash" json:"-"`
	Prefix    string          `db:"prefix" json:"prefix" col:"前缀|Prefix" doc:"Its first 6 characters."`
	Name      string          `db:"name" json:"name" col:"名称|Name"`
	CreatedAt instant.Instant `db:"created_at" json:"created_at" col:"创建时间|Created"`
}

// IssuedKey is a key as it is shown, once.
type IssuedKey struct {
	APIKey
	Key string `json:"api_key"`
}

func hashKey(key string) string {
	hash := sha256.Sum256([]byte(key))
	return hex.EncodeToString(hash[:])
}

func issueKey(tx *db.Tx, kind caller.Realm, ownerID int64, name string) IssuedKey {
	key := secret.Token(32)
	row := APIKey{Kind: kind, OwnerID: ownerID, Hash: hashKey(key), Prefix: key[:6], Name: name, CreatedAt: tx.Now()}
	row.ID = tx.Insert("api_keys", row)
	return IssuedKey{APIKey: row, Key: key}
}

// ReplaceKey revokes an owner's key and issues another. The owner must be locked, so that there is never a second key.
func ReplaceKey(tx *db.Tx, kind caller.Realm, ownerID int64) IssuedKey {
	tx.Exec(`DELETE FROM api_keys WHERE kind = ? AND owner_id = ?`, kind, ownerID)
	return issueKey(tx, kind, ownerID, "")
}

// WriteKey is db.Write, or for staff adminlog.Write, for a result that holds a key and so must not be kept for a repeat.
func WriteKey(ctx context.Context, d *db.DB, by caller.Caller, fn func(*db.Tx) (IssuedKey, error)) (IssuedKey, error) {
	by.Once = caller.Once{}
	if by.Realm == caller.Staff {
		return adminlog.Write(ctx, d, by, fn)
	}
	return db.Write(ctx, d, by, fn)
}

// ResetCustomerKey gives a customer a new key, and revokes the old one.
func (s *Store) ResetCustomerKey(ctx context.Context, by caller.Caller, user db.Target) (IssuedKey, error) {
	return WriteKey(ctx, s.db, by, func(tx *db.Tx) (key IssuedKey, err error) {
		err = fleet.WithLivePayer(tx, user.ID, func(payer *fleet.Payer) error {
			key = ReplaceKey(tx, caller.CustomerKey, user.ID)
			if by.Realm == caller.Staff {
				adminlog.Record(tx, by, adminlog.Change{
					Action: "reset_api_key", TargetType: "user", TargetID: user.ID, After: adminlog.Values{"key_id": key.ID},
				})
				payer.Notify(keyResetNotice)
			}
			return nil
		})
		return key, err
	})
}

// NewServiceKey asks for a key for the app in the path.
type NewServiceKey struct {
	db.Target
	Name string `json:"name" in:"max=100"`
}

// CreateServiceKey adds a key to an app. The others stay valid, so that a backend can move over.
func (s *Store) CreateServiceKey(ctx context.Context, by caller.Caller, in NewServiceKey) (IssuedKey, error) {
	return WriteKey(ctx, s.db, by, func(tx *db.Tx) (IssuedKey, error) {
		if _, err := FindApp(tx, in.ID); err != nil {
			return IssuedKey{}, err
		}
		key := issueKey(tx, caller.ServiceKey, in.ID, in.Name)
		adminlog.Record(tx, by, adminlog.Change{
			Action: "create_service_key", TargetType: "app", TargetID: in.ID,
			After: adminlog.Values{"key_id": key.ID, "name": in.Name},
		})
		return key, nil
	})
}

// ServiceKeyRef names one of an app's keys.
type ServiceKeyRef struct {
	db.Target
	KeyID int64 `path:"key_id"`
}

// RevokeServiceKey ends one of an app's keys.
func (s *Store) RevokeServiceKey(ctx context.Context, by caller.Caller, in ServiceKeyRef) (db.Ref, error) {
	return adminlog.Write(ctx, s.db, by, func(tx *db.Tx) (db.Ref, error) {
		deleted := tx.Exec(`DELETE FROM api_keys WHERE id = ? AND kind = ? AND owner_id = ?`, in.KeyID, caller.ServiceKey, in.ID)
		if deleted == 0 {
			return db.Ref{}, fault.NotFound
		}
		adminlog.Record(tx, by, adminlog.Change{
			Action: "revoke_service_key", TargetType: "app", TargetID: in.ID, Before: adminlog.Values{"key_id": in.KeyID},
		})
		return db.Ref{ID: in.KeyID}, nil
	})
}

// ServiceKeys lists an app's keys.
func (s *Store) ServiceKeys(appID int64) *db.List[APIKey] {
	q := db.Select[APIKey]("*", "api_keys", "id DESC")
	q.And("kind = ? AND owner_id = ?", caller.ServiceKey, appID)
	return q.List(s.db)
}

// KeyStatus is the state of a customer's key.
type KeyStatus struct {
	Key  *APIKey  `json:"key"`
	Lock *KeyLock `json:"lock" doc:"Set while the key is locked after suspicious use."`
}

// KeyStatus reads the state of a customer's key.
func (s *Store) KeyStatus(ctx context.Context, userID int64) (KeyStatus, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (KeyStatus, error) {
		if err := RequireLiveCustomer(tx, userID); err != nil {
			return KeyStatus{}, err
		}
		var status KeyStatus
		var key APIKey
		hasKey := tx.Get(&key, `SELECT * FROM api_keys WHERE kind = ? AND owner_id = ?`, caller.CustomerKey, userID)
		if hasKey {
			status.Key = &key
		}
		var lock KeyLock
		isLocked := tx.Get(&lock, `SELECT reason, ip_address, locked_at FROM key_locks WHERE user_id = ?`, userID)
		if isLocked {
			status.Lock = &lock
		}
		return status, nil
	})
}

// keyOwner is whose a key is, and the state of the customer behind it, if there is one.
type keyOwner struct {
	Kind                      caller.Realm
	ID                        int64
	Disabled, Deleted, Locked bool
}

func findKeyOwner(tx *db.Tx, key string) (keyOwner, error) {
	var owner keyOwner
	found := tx.Get(&owner, `SELECT k.kind, k.owner_id AS id, COALESCE(u.status, 1) <> 1 AS disabled,
		COALESCE(u.deleted_at, 0) <> 0 AS deleted, l.user_id IS NOT NULL AS locked FROM api_keys k
		LEFT JOIN nodes n ON k.kind = 'node_key' AND n.id = k.owner_id
		LEFT JOIN users u ON u.id = CASE k.kind WHEN 'customer_key' THEN k.owner_id ELSE n.user_id END
		LEFT JOIN key_locks l ON k.kind = 'customer_key' AND l.user_id = k.owner_id WHERE k.hash = ?`, hashKey(key))
	if !found || owner.Deleted {
		return keyOwner{}, fault.InvalidKey
	}
	return owner, nil
}

// identifyKey returns who holds a key, and the refusal if they may not use it now.
func (s *Store) identifyKey(ctx context.Context, by caller.Caller, key string) (caller.Caller, error) {
	owner, err := db.Read(ctx, s.db, func(tx *db.Tx) (keyOwner, error) { return findKeyOwner(tx, key) })
	if err != nil {
		return by, err
	}
	by.Realm = owner.Kind
	by.ID = owner.ID
	if owner.Disabled {
		return by, fault.AccountDisabled
	}
	if owner.Locked {
		return by, fault.KeyLocked
	}
	return by, nil
}

// KeyHolder is what a device or a backend needs to know to set itself up.
type KeyHolder struct {
	Kind  string       `json:"kind" doc:"customer_key, service_key or node_key."`
	ID    int64        `json:"id" doc:"Of the customer, the app or the node."`
	Sites []AppSite    `json:"sites" doc:"A customer's."`
	Apps  []OfferedApp `json:"apps" doc:"Those that a customer may use."`
}

// DescribeKey says whose key the caller has.
func (s *Store) DescribeKey(ctx context.Context, by caller.Caller) (KeyHolder, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (KeyHolder, error) {
		holder := KeyHolder{Kind: string(by.Realm), ID: by.ID, Sites: []AppSite{}, Apps: []OfferedApp{}}
		if by.Realm == caller.CustomerKey {
			holder.Sites = selectSites(by.WalletID(), SiteFilter{}).All(tx, i18n.ZH)
			holder.Apps = selectOfferedApps(by.WalletID(), tx.Clock(), OfferFilter{Entitled: new(true)}).All(tx, i18n.ZH)
		}
		return holder, nil
	})
}
