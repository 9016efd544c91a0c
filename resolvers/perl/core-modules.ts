/** The commonly required modules that come with Perl itself. */
export const CORE_MODULES = new Set(
  `perl strict warnings utf8 feature lib vars overload constant base parent fields if integer bytes open mro re version
   autodie experimental bigint bignum charnames locale subs threads threads::shared App::Prove Archive::Tar
   Attribute::Handlers AutoLoader B B::Deparse Benchmark Carp Class::Struct Compress::Raw::Bzip2 Compress::Raw::Zlib
   Compress::Zlib Config CPAN CPAN::Meta CPAN::Meta::Requirements CPAN::Meta::YAML Cwd Data::Dumper DB_File Devel::Peek
   Devel::PPPort Digest Digest::MD5 Digest::SHA DirHandle DynaLoader Encode Encode::Alias English Env Errno Exporter
   ExtUtils::CBuilder ExtUtils::Install ExtUtils::MakeMaker ExtUtils::Manifest ExtUtils::ParseXS Fcntl File::Basename
   File::Compare File::Copy File::Fetch File::Find File::Glob File::Path File::Spec File::Spec::Functions File::stat
   File::Temp FileHandle Filter::Simple FindBin Getopt::Long Getopt::Std Hash::Util Hash::Util::FieldHash HTTP::Tiny
   I18N::LangTags IO IO::Compress::Gzip IO::Dir IO::File IO::Handle IO::Select IO::Socket IO::Socket::INET
   IO::Socket::IP IO::Socket::UNIX IO::Uncompress::Gunzip IO::Zlib IPC::Cmd IPC::Open2 IPC::Open3 JSON::PP List::Util
   Locale::Maketext Math::BigFloat Math::BigInt Math::BigRat Math::Complex Math::Trig Memoize MIME::Base64
   MIME::QuotedPrint Module::CoreList Module::Load Module::Load::Conditional Module::Metadata Net::Domain Net::FTP
   Net::Ping Net::SMTP Params::Check PerlIO PerlIO::scalar Pod::Checker Pod::Man Pod::Simple Pod::Text Pod::Usage POSIX
   Safe Scalar::Util SelectSaver Socket Storable Sub::Util Symbol Sys::Hostname Sys::Syslog TAP::Harness
   Term::ANSIColor Term::ReadLine Test Test::Builder Test::Harness Test::More Test::Simple Test2::API Text::Abbrev
   Text::Balanced Text::ParseWords Text::Tabs Text::Wrap Thread::Queue Tie::Array Tie::File Tie::Hash Tie::RefHash
   Time::HiRes Time::Local Time::Piece Time::Seconds Unicode::Collate Unicode::Normalize Unicode::UCD XSLoader`.split(
    /\s+/,
  ),
);

const OTHER_PRAGMAS =
  /^(attributes|blib|builtin|diagnostics|filetest|less|overloading|sigtrap|sort|warnings::register)$/;

/** `perl` itself and its pragmas, which by custom have names in lower case. They are the language, not packages. */
export const isPragma = (name: string) => (/^[a-z]/.test(name) && CORE_MODULES.has(name)) || OTHER_PRAGMAS.test(name);
