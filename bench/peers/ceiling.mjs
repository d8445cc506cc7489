// The most that Node.js can do: reads each request, and sends a file's bytes. Usage: ceiling.mjs <port> <file>
import fs from 'node:fs';
import http from 'node:http';

const [port, file] = process.argv.slice(2);
const body = fs.readFileSync(file);
const headers = { 'content-type': 'application/json; charset=utf-8', 'content-length': body.length };
http
  .createServer((req, res) => req.resume().on('end', () => res.writeHead(200, headers).end(body)))
  .listen(Number(port), '127.0.0.1');
