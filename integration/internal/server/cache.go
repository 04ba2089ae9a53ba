package server

import (
	"errors"
	"os"
	"path/filepath"
)

// cached returns the named folder in the user's cache. If the folder is missing, download fills it.
// That function gets a folder to work in, and returns the name of the subfolder to keep.
func cached(name string, download func(work string) (keep string, err error)) (string, error) {
	userCache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	cache := filepath.Join(userCache, "ghsync")
	dir := filepath.Join(cache, name)
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}

	if err := os.MkdirAll(cache, 0o755); err != nil {
		return "", err
	}
	work, err := os.MkdirTemp(cache, "download-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(work)
	keep, err := download(work)
	if err != nil {
		return "", err
	}

	// Another process may have finished the same download first.
	err = os.Rename(filepath.Join(work, keep), dir)
	if err != nil && !errors.Is(err, os.ErrExist) {
		return "", err
	}
	return dir, nil
}
