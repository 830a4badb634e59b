package dev.quorate.acceptance.api;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The types and members that another package can compile against. */
final class JavaSurface {
  private static final Set<String> IMPLICIT = Set.of("equals", "hashCode", "toString");
  private static final Pattern QUALIFIED = Pattern.compile("\\b(?:[a-z][a-z0-9]*\\.)+[A-Z][\\w$]*");

  private JavaSurface() {}

  /** The public types outside internal packages, in the jar or folder that holds this class. */
  static List<Class<?>> typesBeside(Class<?> member) {
    return new ClassFileImporter()
        .importUrl(member.getProtectionDomain().getCodeSource().getLocation()).stream()
            .filter(type -> !(type.getPackageName() + ".").contains(".internal."))
            .<Class<?>>map(JavaClass::reflect)
            .filter(JavaSurface::isReachable)
            .toList();
  }

  static Surface of(List<Class<?>> types) {
    Surface surface = new Surface();
    for (Class<?> type : types) {
      describe(type, surface);
      members(type, surface);
    }
    return surface;
  }

  /** The types that the surface mentions, and that are neither the JDK's nor part of it. */
  static Set<String> foreignTypes(Surface surface) {
    Set<String> own = surface.lines().stream().map(Surface::ownerOf).collect(Collectors.toSet());
    return surface.lines().stream()
        .flatMap(line -> QUALIFIED.matcher(line).results())
        .map(MatchResult::group)
        .filter(name -> !name.matches("javax?\\..*") && !own.contains(name))
        .collect(Collectors.toSet());
  }

  private static void describe(Class<?> type, Surface surface) {
    String name = type.getName();
    surface.offers(name, "is " + kind(type) + variables(type.getTypeParameters()));
    if (isOpen(type)) {
      surface.offers(name, "can be implemented");
    }
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .map(Type::getTypeName)
        .filter(parent -> !parent.matches("java\\.lang\\.(Object|Record|Enum<.*)"))
        .forEach(parent -> surface.offers(name, "is a " + parent));
    if (type.isRecord()) {
      surface.offers(
          name,
          Stream.of(type.getRecordComponents())
              .map(RecordComponent::getName)
              .collect(Collectors.joining(", ", "components (", ")")));
    }
  }

  private static void members(Class<?> type, Surface surface) {
    String name = type.getName();
    for (Field field : type.getDeclaredFields()) {
      if (isVisible(field)) {
        surface.offers(
            name,
            field.isEnumConstant()
                ? "constant " + field.getName()
                : "field "
                    + field.getName()
                    + ": "
                    + scope(field)
                    + text(field.getAnnotatedType()));
      }
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (isVisible(constructor)) {
        surface.offers(name, scope(constructor) + "new" + parameters(constructor));
      }
    }
    for (Method method : type.getDeclaredMethods()) {
      if (isVisible(method) && !IMPLICIT.contains(method.getName())) {
        surface.offers(
            name,
            "method %s%s: %s%s"
                .formatted(
                    method.getName(),
                    parameters(method),
                    scope(method),
                    text(method.getAnnotatedReturnType())));
      }
    }
    // Inherited methods too, since a new superinterface also has to be implemented.
    for (Method method : type.getMethods()) {
      boolean isAbstract = Modifier.isAbstract(method.getModifiers());
      if (isOpen(type) && (isAbstract || method.isDefault())) {
        surface.takes(
            name, "an implementation of " + method.getName() + parameters(method), isAbstract);
      }
    }
  }

  private static String parameters(Executable code) {
    return variables(code.getTypeParameters())
        + Stream.of(code.getAnnotatedParameterTypes())
            .map(JavaSurface::text)
            .collect(Collectors.joining(", ", "(", code.isVarArgs() ? "...)" : ")"))
        + Stream.of(code.getExceptionTypes())
            .map(thrown -> " throws " + thrown.getName())
            .collect(Collectors.joining());
  }

  private static String variables(TypeVariable<?>[] variables) {
    return Stream.of(variables)
        .map(
            each ->
                "<"
                    + each.getName()
                    + Stream.of(each.getBounds())
                        .map(bound -> " is a " + bound.getTypeName())
                        .collect(Collectors.joining())
                    + ">")
        .collect(Collectors.joining());
  }

  private static String text(AnnotatedType type) {
    return type.getType().getTypeName() + (type.isAnnotationPresent(Nullable.class) ? "?" : "");
  }

  private static String scope(Member member) {
    return (Modifier.isProtected(member.getModifiers()) ? "protected " : "")
        + (Modifier.isStatic(member.getModifiers()) ? "static " : "");
  }

  private static String kind(Class<?> type) {
    if (type.isInterface()) {
      return "an interface";
    }
    return type.isEnum() ? "an enum" : type.isRecord() ? "a record" : "a class";
  }

  private static boolean isOpen(Class<?> type) {
    return !type.isSealed()
        && !Modifier.isFinal(type.getModifiers())
        && (type.isInterface()
            || Stream.of(type.getDeclaredConstructors()).anyMatch(JavaSurface::isVisible));
  }

  private static boolean isVisible(Member member) {
    return !member.isSynthetic()
        && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
  }

  private static boolean isReachable(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isReachable(type.getEnclosingClass()));
  }
}
