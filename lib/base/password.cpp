#include "base/password.h"

#include <cerrno>

#include "base/hash.h"
#include "base/sodium.h"

namespace reliquary::base {
namespace {

// A derived key is stored without these, so they are part of the format.
constexpr unsigned kPasses = 2;
constexpr std::size_t kMemory = std::size_t{64} << 20U;

}  // namespace

std::string hash_password(std::string_view password) {
  start_sodium();
  std::array<char, crypto_pwhash_STRBYTES> text{};
  if (::crypto_pwhash_str_alg(text.data(), password.data(), password.size(), kPasses, kMemory,
                              crypto_pwhash_ALG_ARGON2ID13) != 0) {
    throw std::bad_alloc{};
  }
  return text.data();
}

bool is_password_of(const std::string& hashed, std::string_view password) {
  start_sodium();
  errno = 0;
  if (::crypto_pwhash_str_verify(hashed.c_str(), password.data(), password.size()) == 0)
    return true;
  if (errno == ENOMEM) throw std::bad_alloc{};
  return false;
}

std::string derive_key(std::string_view password, std::string_view salt) {
  static_assert(sizeof(Digest) >= crypto_pwhash_SALTBYTES);
  const Digest fixed_salt = digest(salt);
  std::string key(sizeof(Digest), '\0');
  if (::crypto_pwhash(reinterpret_cast<unsigned char*>(key.data()), key.size(), password.data(),
                      password.size(), reinterpret_cast<const unsigned char*>(fixed_salt.data()),
                      kPasses, kMemory, crypto_pwhash_ALG_ARGON2ID13) != 0)
    throw std::bad_alloc{};
  return key;
}

bool is_same_key(std::string_view a, std::string_view b) {
  return a.size() == b.size() && ::sodium_memcmp(a.data(), b.data(), a.size()) == 0;
}

}  // namespace reliquary::base
