package brand

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var red = color.RGBA{R: 255, A: 255}

func filled(width, height int, c color.Color) image.Image {
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	draw.Draw(picture, picture.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	return picture
}

func asPNG(t *testing.T, picture image.Image) []byte {
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, picture))
	return file.Bytes()
}

func logoOf(t *testing.T, file []byte) image.Image {
	logo, err := MakeLogo(file)
	require.NoError(t, err)
	assert.NotContains(t, string(logo.Square), "<script>")
	picture, err := png.Decode(bytes.NewReader(logo.Square))
	require.NoError(t, err)
	assert.Equal(t, image.Pt(logoSide, logoSide), picture.Bounds().Size())
	return picture
}

func TestALogoIsRedrawnOnASquareThatShowsIt(t *testing.T) {
	wide := logoOf(t, append(asPNG(t, filled(400, 100, red)), "<script>"...))
	assert.Equal(t, red, wide.At(0, logoSide/2))
	assert.Equal(t, color.RGBA{R: 255, G: 255, B: 255, A: 255}, wide.At(0, 0))

	white := logoOf(t, asPNG(t, filled(16, 64, color.White)))
	assert.Equal(t, color.RGBA{R: 32, G: 32, B: 32, A: 255}, white.At(0, 0))

	var photo bytes.Buffer
	require.NoError(t, jpeg.Encode(&photo, filled(64, 64, color.Black), nil))
	assert.Equal(t, color.RGBA{A: 255}, logoOf(t, photo.Bytes()).At(0, 0))
}

func TestAWideLogoAlsoKeepsItsShape(t *testing.T) {
	wideOf := func(picture image.Image) []byte {
		logo, err := MakeLogo(asPNG(t, picture))
		require.NoError(t, err)
		return logo.Wide
	}
	assert.Empty(t, wideOf(filled(149, 100, red)))
	assert.InDelta(t, 40, Brand{Logo: wideOf(filled(400, 100, red))}.LogoWidth(10), 0.01)
	assert.InDelta(t, 60, Brand{Logo: wideOf(filled(2048, 16, red))}.LogoWidth(10), 0.01)

	seeThrough, err := png.Decode(bytes.NewReader(wideOf(filled(400, 100, color.NRGBA{A: 200}))))
	require.NoError(t, err)
	assert.Equal(t, color.RGBA{R: 255, G: 255, B: 255, A: 255}, seeThrough.At(wideMargin-1, wideHeight/2))
	assert.Equal(t, color.RGBA{R: 55, G: 55, B: 55, A: 255}, seeThrough.At(wideMargin+1, wideHeight/2))
}

func TestAFileThatIsNoLogoIsRefusedWithItsCause(t *testing.T) {
	good := asPNG(t, filled(64, 64, red))
	var animation bytes.Buffer
	require.NoError(t, gif.Encode(&animation, filled(64, 64, red), nil))
	for cause, file := range map[string][]byte{
		"SVG is not accepted": []byte(`<svg xmlns="http://www.w3.org/2000/svg"/>`),
		"PNG, JPEG or WebP":   animation.Bytes(),
		"damaged":             good[:len(good)-30],
		"at most 500 kB":      make([]byte, maxLogoBytes+1),
		"is 2049×16":          asPNG(t, filled(2049, 16, red)),
		"is 64×15":            asPNG(t, filled(64, 15, red)),
		"transparent":         asPNG(t, filled(64, 64, color.Transparent)),
	} {
		_, err := MakeLogo(file)
		assert.ErrorContains(t, err, cause)
	}
}
