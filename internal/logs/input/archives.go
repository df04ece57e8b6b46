package input

import "github.com/fltl-lang/fltl/internal/logs/fault"

// otherArchives are those that are not unpacked. A tar archive is mostly text, and would otherwise be misread.
var otherArchives = []struct {
	offset      int
	magic, what string
}{
	{257, "ustar\x00", "a tar archive; unpack it, and name the files in it"},
	{257, "ustar  \x00", "a tar archive; unpack it, and name the files in it"},
	{0, "PK\x03\x04", "a zip archive, or a spreadsheet; unpack it, or export it as CSV"},
	{0, "7z\xBC\xAF\x27\x1C", "a 7z archive; unpack it first"},
	{0, "\xFD7zXZ\x00", "packed with xz; unpack it first"},
	{4, "1AY&SY", "packed with bzip2; unpack it first"},
	{0, "\x04\x22\x4D\x18", "packed with lz4; unpack it first"},
	{0, "\x1F\x8B\x08", "packed twice; unpack it first"},
}

// refuseArchive names what a file is, if its first bytes show that it is no text.
func refuseArchive(head []byte) error {
	for _, archive := range otherArchives {
		if end := archive.offset + len(archive.magic); end <= len(head) && string(head[archive.offset:end]) == archive.magic {
			return fault.At(0, "this is not a text file but %s", archive.what)
		}
	}
	return nil
}
