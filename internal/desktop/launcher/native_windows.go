package launcher

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/danieljoos/wincred"
	"golang.org/x/sys/windows"
	"golang.org/x/sys/windows/registry"
)

func (l *Launcher) useThisSystem() error {
	data, dataErr := windows.KnownFolderPath(windows.FOLDERID_LocalAppData, 0)
	l.program = filepath.Join(data, "cloudpc", "cloudpc-connect.exe")
	l.system = msWindows{run: run, screen: l.screen, api: nativeAPI{}, root: os.Getenv("SystemRoot")}
	return dataErr
}

func locale() string {
	preferred, _ := windows.GetUserPreferredUILanguages(windows.MUI_LANGUAGE_NAME)
	return strings.Join(preferred, ",")
}

type nativeAPI struct{}

func (nativeAPI) setValue(key, name, value string) error {
	k, _, err := registry.CreateKey(registry.CURRENT_USER, key, registry.SET_VALUE)
	if err != nil {
		return err
	}
	return errors.Join(k.SetStringValue(name, value), k.Close())
}

func (nativeAPI) deleteKey(key string) error { return registry.DeleteKey(registry.CURRENT_USER, key) }

func (nativeAPI) storeCredential(target, user string, secret []byte) error {
	credential := wincred.NewGenericCredential(target)
	credential.UserName = user
	credential.CredentialBlob = secret
	credential.Persist = wincred.PersistSession
	return credential.Write()
}

func (nativeAPI) deleteCredential(target string) error {
	return wincred.NewGenericCredential(target).Delete()
}
