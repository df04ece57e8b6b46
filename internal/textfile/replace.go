package textfile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Replace changes a file's content and nothing else about it, and writes through a link. It is atomic
// where a new file can take the old one's place unnoticed.
func Replace(path string, data []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return plain(err)
	}
	info, err := os.Stat(path)
	if err != nil {
		return plain(err)
	}
	if !info.Mode().IsRegular() || info.Mode().Perm()&0o200 == 0 {
		return errors.New("it is not a writable regular file")
	}
	spare, err := writeBeside(path, data)
	if err != nil {
		return plain(err)
	}
	if standsIn(spare, path, info) && os.Rename(spare, path) == nil {
		return nil
	}
	return overwrite(path, data, spare)
}

func writeBeside(path string, data []byte) (string, error) {
	file, err := os.CreateTemp(filepath.Dir(path), ".fltl-*")
	if err != nil {
		return "", err
	}
	err = fill(file, data)
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return file.Name(), err
}

// overwrite keeps the spare copy only if the file may be damaged.
func overwrite(path string, data []byte, spare string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		_ = os.Remove(spare)
		return plain(err)
	}
	err = fill(file, data)
	if err != nil {
		return fmt.Errorf("%w; the whole text is in %s", plain(err), spare)
	}
	return plain(os.Remove(spare))
}

func fill(file *os.File, data []byte) error {
	_, err := file.Write(data)
	if err == nil {
		err = file.Truncate(int64(len(data)))
	}
	return errors.Join(err, file.Sync(), file.Close())
}
