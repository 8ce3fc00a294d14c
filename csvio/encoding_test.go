package csvio_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/rosterbox/rosterbox/csvio"
)

func TestWesternNamesReadAsWindows1252(t *testing.T) {
	for name := range strings.SplitSeq(`Müller,Größe,Weiß,Öztürk,Françoise,Benoît,Éloïse,Lebœuf,Cœur,Hélène,D’Arcy,l’équipe,Dell’Acqua,O´Neil,`+
		`Muñoz,Íñigo,Ibáñez,Mª José,João,Gonçalves,Conceição,Niccolò,Søren,Bjørn,Åsa,Ærø,Sæbø,Þórður,Guðrún,Väinö,Hämäläinen,Jääskeläinen,Tõnu,Šimon,`+
		`Miloš,MÜLLER,Noël,Ana “Anita”,Sales – EMEA,Women’s Network,Nguyên,Île-de-France,Løe,Høie,Zoë,Lluís,Citroën,ACME™,Käßner,1º Ciclo,Büro,JOSÉ,RENÉ’S`, ",") {
		t.Run(name, func(t *testing.T) {
			file := encode(charmap.Windows1252, "email,surname,notes\na@x.com,"+name+",½ day—£5 • ¿qué? 20°C\n")
			wantRows(t, file, opts{}, "2|a@x.com|"+name)
		})
	}
}

func TestOtherEncodingsAreRefusedUntilNamed(t *testing.T) {
	for label, names := range map[string]string{
		"windows-1250": "Łukasz,Małgorzata,Dvořák,Jiří,Kamiński,Wiśniewski,Němec,Petrović,Černý,Dąbrowski,Żak,Wójcik Paweł,Ştefan,Kovač=kovac,Đorđe",
		"windows-1251": "Иванов,Ян,Оля,Ольга",
		"windows-1253": "Νίκος",
		"windows-1254": "Yılmaz=yilmaz,Şahin=sahin,Erdoğan=erdogan,Barış",
		"windows-1257": "Bērziņš",
		"macintosh":    "Müller,José,Jörg,Muñoz,López,García,François,Søren,Díaz=diaz,Hélène,Zoë,Émile,André,Schäfer,Åsa,Özil",
		"shift_jis":    "山田,佐藤,林,さくら,高橋",
		"gbk":          "王伟,李娜",
		"euc-kr":       "김민수",
	} {
		enc, err := htmlindex.Get(label)
		if err != nil {
			t.Fatal(err)
		}
		for name := range strings.SplitSeq(names, ",") {
			// Some names pass for Western, and only their address tells.
			name, local, _ := strings.Cut(name, "=")
			t.Run(label+" "+name, func(t *testing.T) {
				file := encode(enc, "email,surname\na."+local+"@x.com,"+name+"\n")
				wantError(t, file, opts{}, "2: ", "--encoding")
				wantRows(t, file, opts{Encoding: label}, "2|a."+local+"@x.com|"+name)
			})
		}
	}
}

func TestRefusalShowsTheLikelyReadings(t *testing.T) {
	wantError(t, encode(charmap.Windows1250, "email,first name\na@x.com,Paweł\n"), opts{}, `windows-1252 reads "Pawe³", windows-1250 reads "Paweł"`)
}

func TestShiftJISIsKnownByItsHeaders(t *testing.T) {
	layout := wantRows(t, encode(japanese.ShiftJIS, "メールアドレス,姓\na@x.com,表\n"), opts{}, "2|a@x.com|表")
	wantNote(t, layout, "Shift_JIS")
}

func TestWhatTheFileProvesBeatsTheEncodingFlag(t *testing.T) {
	const file = "email,surname\na@x.com,Müller\n"
	for _, file := range []string{file, csvio.BOM + file} {
		wantNote(t, wantRows(t, file, opts{Encoding: "cp1252"}, "2|a@x.com|Müller"), "--encoding was not used")
	}
}

func TestDamagedTextIsRefused(t *testing.T) {
	const mixed = "email,surname\na@x.com,Müller\nb@x.com,M\xfcller\n"
	utf16 := encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "email\na@x.com")
	wantError(t, mixed, opts{}, "row 2", "other parts of the file are not")
	wantError(t, csvio.BOM+mixed, opts{}, "line 3 is not valid UTF-8")
	wantError(t, mixed, opts{Encoding: "utf8"}, "line 3 is not valid UTF-8")
	wantError(t, utf16[:len(utf16)-1], opts{}, "line 2 is not valid UTF-16LE")
}
