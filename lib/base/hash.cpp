#include "base/hash.h"

#include <sodium.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "base/bytes.h"
#include "base/error.h"

namespace reliquary::base {
namespace {

void start_sodium() {
  static const int status = ::sodium_init();
  if (status < 0) throw Error{Fault::io, "cannot initialize libsodium"};
}

}  // namespace

std::uint64_t checksum(std::string_view bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

void seal(Bytes& bytes, std::uint64_t seed) {
  ByteWriter{bytes}.fixed(checksum(view(bytes), seed));
}

std::optional<std::string_view> unseal(std::string_view sealed, std::uint64_t seed) {
  if (sealed.size() < sizeof seed) return std::nullopt;
  const std::string_view bytes = sealed.substr(0, sealed.size() - sizeof seed);
  if (checksum(bytes, seed) != load<std::uint64_t>(sealed.data() + bytes.size())) {
    return std::nullopt;
  }
  return bytes;
}

Digest digest(std::string_view bytes) {
  start_sodium();
  Digest result{};
  ::crypto_generichash(reinterpret_cast<unsigned char*>(result.data()), result.size(),
                       reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), nullptr,
                       0);
  return result;
}

std::string hash_password(std::string_view password) {
  start_sodium();
  std::array<char, crypto_pwhash_STRBYTES> text{};
  if (::crypto_pwhash_str_alg(
          text.data(), password.data(), password.size(), crypto_pwhash_OPSLIMIT_INTERACTIVE,
          crypto_pwhash_MEMLIMIT_INTERACTIVE, crypto_pwhash_ALG_ARGON2ID13) != 0) {
    throw std::bad_alloc{};
  }
  return text.data();
}

bool is_password_of(const std::string& hashed, std::string_view password) {
  start_sodium();
  return ::crypto_pwhash_str_verify(hashed.c_str(), password.data(), password.size()) == 0;
}

std::string derive_key(std::string_view password, std::string_view salt) {
  static_assert(sizeof(Digest) >= crypto_pwhash_SALTBYTES);
  const Digest fixed_salt = digest(salt);
  std::string key(sizeof(Digest), '\0');
  if (::crypto_pwhash(reinterpret_cast<unsigned char*>(key.data()), key.size(), password.data(),
                      password.size(), reinterpret_cast<const unsigned char*>(fixed_salt.data()),
                      crypto_pwhash_OPSLIMIT_INTERACTIVE, crypto_pwhash_MEMLIMIT_INTERACTIVE,
                      crypto_pwhash_ALG_ARGON2ID13) != 0)
    throw std::bad_alloc{};
  return key;
}

UniqueId new_unique_id() {
  start_sodium();
  UniqueId id{};
  ::randombytes_buf(id.data(), id.size());
  return id;
}

}  // namespace reliquary::base
