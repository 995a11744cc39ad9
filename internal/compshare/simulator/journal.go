package simulator

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"log/slog"
	"os"

	"cloudpc/internal/disk/durable"
)

// journal keeps machines across restarts: one JSON line for each change, the last of a machine winning.
// A nil journal keeps nothing.
type journal struct{ file *os.File }

func openJournal(path string) (*journal, []*Machine, error) {
	raw, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, nil, err
	}
	var machines []*Machine
	index := map[string]int{}
	for line := range bytes.Lines(raw) {
		m := &Machine{}
		if err := json.Unmarshal(line, m); err != nil || m.ID == "" {
			if bytes.HasSuffix(line, []byte("\n")) {
				return nil, nil, errors.New(path + " is not a simulator's state file")
			}
			break // A crash cut the last line short, before its call was answered.
		}
		if i, ok := index[m.ID]; ok {
			machines[i] = m
		} else {
			index[m.ID] = len(machines)
			machines = append(machines, m)
		}
	}
	var compact bytes.Buffer
	for _, m := range machines {
		if err := json.NewEncoder(&compact).Encode(m); err != nil {
			return nil, nil, err
		}
	}
	if err := durable.WriteFile(path, compact.Bytes()); err != nil {
		return nil, nil, err
	}
	file, err := os.OpenFile(path, os.O_APPEND|os.O_WRONLY, 0o600)
	return &journal{file}, machines, err
}

func (j *journal) append(m *Machine) {
	if j == nil {
		return
	}
	if err := json.NewEncoder(j.file).Encode(m); err != nil {
		slog.Error("the simulator cannot save a machine", "error", err)
	}
}

func (j *journal) close() error {
	if j == nil {
		return nil
	}
	return j.file.Close()
}
