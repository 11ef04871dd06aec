//! A picture as SVG, PDF and PNG. The font is built in, and the SVG holds its text as outlines, so
//! none of the three needs a font of the system's.

pub mod canvas;

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, fontdb};

use super::text::{FONT, font_data};
use crate::base::{Error, Result, catch_panic};
use crate::experiment::Output;
pub use canvas::Picture;

const PNG_DOTS_PER_INCH: f32 = 300.0;

pub struct Images {
    pub svg: String,
    pub pdf: Vec<u8>,
    pub png: Vec<u8>,
    pub inches: f64,
}

impl Images {
    pub fn by_extension(&self) -> [(&'static str, &[u8]); 3] {
        [("svg", self.svg.as_bytes()), ("pdf", &self.pdf), ("png", &self.png)]
    }

    pub fn save(&self, stem: &str, output: &mut Output) -> Result<()> {
        self.by_extension().into_iter().try_for_each(|(extension, bytes)| {
            output.write(&format!("{stem}.{extension}"), |out| out.write_all(bytes))
        })
    }
}

impl Picture {
    pub fn render(&self) -> Result<Images> {
        static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
            let mut fonts = fontdb::Database::new();
            fonts.load_font_data(font_data().to_vec());
            Arc::new(fonts)
        });
        catch_panic(|| {
            let options = usvg::Options {
                font_family: FONT.into(),
                fontdb: Arc::clone(&FONTS),
                ..Default::default()
            };
            let tree = usvg::Tree::from_str(&self.svg, &options).map_err(Error::failure)?;
            let (width, height) = self.size;

            let dpi = width as f32 / self.inches as f32;
            let mut pdf = svg2pdf::to_pdf(&tree, Default::default(), svg2pdf::PageOptions { dpi })
                .map_err(Error::failure)?;

            // The file uses nothing newer, and pdflatex warns of any version above this.
            if let Some(version) = pdf.get_mut(..8).filter(|header| header.starts_with(b"%PDF-1."))
            {
                version[7] = b'5';
            }

            let scale = PNG_DOTS_PER_INCH / dpi;
            let [png_width, png_height] =
                [width, height].map(|pixels| (pixels as f32 * scale).round() as u32);
            let mut pixmap = Pixmap::new(png_width, png_height)
                .ok_or_else(|| Error::failure("the picture is too large"))?;
            pixmap.fill(resvg::tiny_skia::Color::WHITE);
            resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
            let png = encode_png(&pixmap).map_err(Error::failure)?;

            let outlines = tree.to_string(&usvg::WriteOptions {
                coordinates_precision: 1,
                transforms_precision: 3,
                indent: usvg::Indent::None,
                ..Default::default()
            });
            let sized = format!(
                r#"width="{:.3}in" height="{:.3}in" viewBox="0 0 {width} {height}""#,
                self.inches,
                height as f32 / dpi
            );
            let svg =
                outlines.replacen(&format!(r#"width="{width}" height="{height}""#), &sized, 1);
            Ok(Images { svg, pdf, png, inches: self.inches })
        })
    }
}

/// Unlike the pixmap's own encoder, this records the resolution, so that the image is placed at
/// its true width, and compresses well.
fn encode_png(pixmap: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    let per_metre = (PNG_DOTS_PER_INCH / 0.0254).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Default);
    encoder.set_filter(png::FilterType::NoFilter);
    let opaque: Vec<[u8; 3]> =
        pixmap.pixels().iter().map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(opaque.as_flattened())?;
    writer.finish()?;
    Ok(bytes)
}
