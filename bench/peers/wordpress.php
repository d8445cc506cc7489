<?php
// The front controller of the benchmark's WordPress: its REST API, and /wp-query for WP_Query with nothing around it.
define('ABSPATH', '/usr/share/wordpress/');
define('WP_CONTENT_DIR', getenv('BENCH_FOLDER') . '/wp-content');
define('DB_HOST', '127.0.0.1:' . getenv('BENCH_MARIADB_PORT'));
define('DB_NAME', 'site');
define('DB_USER', 'root');
define('DB_PASSWORD', '');
define('DB_CHARSET', 'utf8mb4');
define('DISABLE_WP_CRON', true);
define('WP_HTTP_BLOCK_EXTERNAL', true);
foreach (['AUTH', 'SECURE_AUTH', 'LOGGED_IN', 'NONCE'] as $scheme) {
    define("{$scheme}_KEY", "benchmark $scheme key");
    define("{$scheme}_SALT", "benchmark $scheme salt");
}
$table_prefix = 'wp_';

// PHP's own server ends a reply by closing the connection, which the load generator would take for a failure.
ob_start(function ($body) {
    header('Content-Length: ' . strlen($body));
    return $body;
});

require ABSPATH . 'wp-includes/plugin.php';
add_filter('pre_option_active_plugins', fn () => []);

// WooCommerce is not packaged. These few lines stand in for it, and cost WordPress far less than it would.
add_action('init', function () {
    register_post_type('product', ['public' => true, 'show_in_rest' => true, 'supports' => ['title', 'thumbnail', 'custom-fields']]);
    register_taxonomy('product_cat', 'product', ['hierarchical' => true]);
    foreach (['_price', '_stock_status'] as $key) {
        register_post_meta('product', $key, ['single' => true, 'show_in_rest' => true]);
    }
});
add_filter('rest_product_query', fn ($args, $request) => [
    'product_cat' => $request['category_slug'],
    'meta_key' => '_price',
    'orderby' => ['meta_value_num' => 'ASC', 'ID' => 'ASC'],
] + $args, 10, 2);
add_filter('rest_post_query', fn ($args, $request) => ['category_name' => $request['category_slug']] + $args, 10, 2);

require ABSPATH . 'wp-settings.php';

if ($_SERVER['REQUEST_URI'] === '/wp-query') {
    $query = new WP_Query(json_decode(file_get_contents('php://input'), true) + ['fields' => 'ids']);
    wp_send_json(['ids' => $query->posts, 'foundPosts' => $query->found_posts]);
}
wp();
