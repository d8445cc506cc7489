<?php
// The Imagick side of images.mjs. Arguments: the photo, the sizes as JSON, the number of rounds, an output folder.
// It makes the calls that WordPress's image editor makes, and decodes the photo only once where WordPress does twice.
[, $file, $json, $rounds, $folder] = $argv;
$times = [];
for ($round = 0; $round <= $rounds; $round++) {
    $start = hrtime(true);
    $photo = new Imagick($file);
    foreach (json_decode($json) as $size) {
        $image = clone $photo;
        [$width, $height] = [$image->getImageWidth(), $image->getImageHeight()];
        if ($size->crop) {
            $scale = max($size->width / $width, $size->height / $height);
            [$across, $down] = [(int) round($size->width / $scale), (int) round($size->height / $scale)];
            $image->cropImage($across, $down, intdiv($width - $across, 2), intdiv($height - $down, 2));
            [$width, $height] = [$across, $down];
        }
        // A much smaller size is first sampled down to five times its sides.
        if ($size->width * $size->height / ($width * $height) < 0.1 && min($size->width, $size->height) * 5 > 128) {
            $image->sampleImage($size->width * 5, $size->height * 5);
        }
        $image->setOption('filter:support', '2.0');
        $image->resizeImage($size->width, $size->height, Imagick::FILTER_TRIANGLE, 1);
        $image->unsharpMaskImage(0.25, 0.25, 8, 0.065);
        $image->setImageCompressionQuality(82);
        $image->writeImage("$folder/$size->name.jpg");
        $image->clear();
    }
    $photo->clear();
    $times[] = (hrtime(true) - $start) / 1e6;
}
$usage = getrusage();
$cpu = ($usage['ru_utime.tv_sec'] + $usage['ru_stime.tv_sec']) * 1e3 + ($usage['ru_utime.tv_usec'] + $usage['ru_stime.tv_usec']) / 1e3;
echo json_encode(['times' => $times, 'peakKb' => $usage['ru_maxrss'], 'cpuMs' => $cpu]);
